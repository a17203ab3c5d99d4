// Splits a list into runs of neighbours. Both Node and the browser compile this file.

export type Run<T> = [T, ...T[]];

export function runsOf<T>(items: readonly T[], continues: (previous: T, item: T) => boolean): Run<T>[] {
  const runs: Run<T>[] = [];
  for (const [index, item] of items.entries()) {
    const previous = items[index - 1];
    if (previous !== undefined && continues(previous, item)) runs.at(-1)?.push(item);
    else runs.push([item]);
  }
  return runs;
}
