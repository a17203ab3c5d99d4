// Tables that are written as words with blanks between.

export function wordSet(words: string): ReadonlySet<string> {
  return new Set(words.split(/\s+/));
}

/** Each word leads to the value of its row. */
export function wordMap<Value>(rows: readonly (readonly [words: string, value: Value])[]): ReadonlyMap<string, Value> {
  return new Map(rows.flatMap(([words, value]) => words.split(/\s+/).map((word) => [word, value] as const)));
}
