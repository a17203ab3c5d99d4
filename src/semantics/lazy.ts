// Values that are worked out on first use. Source code may define things in a circle, or in a chain without end.

/** Definitions that wait on one another may nest this deep; what lies beyond is unknown. */
const MAX_NESTING = 120;

/** Counts the definitions of one unit that are being worked out inside one another. */
export class Nesting {
  private depth = 0;

  run<Value>(compute: () => Value, whenTooDeep: Value): Value {
    if (this.depth >= MAX_NESTING) return whenTooDeep;
    this.depth++;
    try {
      return compute();
    } finally {
      this.depth--;
    }
  }
}

export class Lazy<Value> {
  /** `value` is the answer for whoever asks while `compute` runs. */
  constructor(
    private readonly nesting: Nesting,
    private compute: (() => Value) | undefined,
    private value: Value,
  ) {}

  get(): Value {
    const { compute } = this;
    if (compute) {
      this.compute = undefined;
      this.value = this.nesting.run(compute, this.value);
    }
    return this.value;
  }
}
