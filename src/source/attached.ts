// A side table for objects that die young.

/**
 * A `WeakMap` that keeps each value on its key. V8's quick collections treat a `WeakMap`'s values as alive, so one
 * entry that leads to a node would carry its whole file's tree into the old generation.
 */
export class Attached<Key extends object, Value> {
  private readonly slot = Symbol();

  has(key: Key): boolean {
    return this.slot in key;
  }

  get(key: Key): Value | undefined {
    return (key as Record<symbol, Value | undefined>)[this.slot];
  }

  set(key: Key, value: Value): void {
    (key as Record<symbol, Value>)[this.slot] = value;
  }
}
