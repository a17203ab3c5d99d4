// Shares the elapsed time among stages that call each other.

export class Stopwatch {
  private readonly spent: Record<string, number> = {};
  private since = performance.now();

  constructor(
    readonly isOn: boolean,
    private stage: string,
  ) {}

  time<T>(stage: string, work: () => T): T {
    if (!this.isOn) return work();
    const outer = this.switchTo(stage);
    try {
      return work();
    } finally {
      this.switchTo(outer);
    }
  }

  /** Milliseconds by stage. */
  totals(): Record<string, number> {
    this.switchTo(this.stage);
    return this.spent;
  }

  private switchTo(stage: string): string {
    const { stage: outer } = this;
    const now = performance.now();
    this.spent[outer] = (this.spent[outer] ?? 0) + now - this.since;
    [this.stage, this.since] = [stage, now];
    return outer;
  }
}
