// Work stealing that keeps neighbours together, so that each thread reuses the headers it has already worked.

/** Each thread starts with one stretch of the items. One that runs dry takes the far half of the longest. */
export class WorkQueues<T> {
  private readonly stretches: { next: number; end: number }[];
  private readonly openers: (T | undefined)[];
  private readonly items: readonly T[];

  /** Each thread opens with one of the `heavy` items, so that no run ends by waiting for one that was started late. */
  constructor(all: readonly T[], count: number, heavy: readonly T[] = []) {
    this.openers = heavy.slice(0, count);
    const items = (this.items = all.filter((item) => !this.openers.includes(item)));
    const border = (thread: number): number => Math.ceil((items.length * thread) / count);
    this.stretches = Array.from({ length: count }, (_, thread) => ({ next: border(thread), end: border(thread + 1) }));
  }

  take(thread: number): T | undefined {
    const own = this.stretches[thread];
    const opener = this.openers[thread];
    this.openers[thread] = undefined;
    if (opener !== undefined || !own) return opener;
    if (own.next === own.end) {
      const longest = this.stretches.reduce((left, right) =>
        right.end - right.next > left.end - left.next ? right : left,
      );
      const { end } = longest;
      const middle = (longest.next + end) >> 1;
      longest.end = middle;
      own.next = middle;
      own.end = end;
    }
    return own.next < own.end ? this.items[own.next++] : undefined;
  }
}
