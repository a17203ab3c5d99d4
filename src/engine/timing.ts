// Sums milliseconds by stage, for `--timing`.

export class Timing {
  readonly totals: Record<string, number> = {};

  add(times: Record<string, number> | undefined): void {
    for (const [name, time] of Object.entries(times ?? {})) this.totals[name] = (this.totals[name] ?? 0) + time;
  }

  async measure<T>(name: string, work: () => T | Promise<T>): Promise<T> {
    const start = performance.now();
    const result = await work();
    this.add({ [name]: performance.now() - start });
    return result;
  }
}
