// What one path has noted so far, by key. Paths that fork share all that came before.

interface Entry<Value> {
  readonly key: string;
  readonly value: Value;
  readonly earlier: Entry<Value> | undefined;
}

export class Trail<Value> {
  constructor(private readonly latest?: Entry<Value>) {}

  get(key: string): Value | undefined {
    let entry = this.latest;
    while (entry && entry.key !== key) entry = entry.earlier;
    return entry?.value;
  }

  with(key: string, value: Value): Trail<Value> {
    return new Trail({ key, value, earlier: this.latest });
  }
}
