// Work stealing that keeps neighbours together, so that each thread reuses the headers it has already worked.

/** Each thread starts with one stretch of the items. One that runs dry takes the far half of the longest. */
export class WorkQueues<T> {
  private readonly stretches: { next: number; end: number }[];

  constructor(
    private readonly items: readonly T[],
    count: number,
  ) {
    const border = (thread: number): number => Math.ceil((items.length * thread) / count);
    this.stretches = Array.from({ length: count }, (_, thread) => ({ next: border(thread), end: border(thread + 1) }));
  }

  take(thread: number): T | undefined {
    const own = this.stretches[thread];
    if (!own) return undefined;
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
