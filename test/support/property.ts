const DEFAULT_SEED = 20261221;

/** Fixed and quick by default. `PROPERTY_SEED` and `PROPERTY_SCALE` (a factor on the runs) make a longer search. */
export function propertyOptions(runs: number): { seed: number; numRuns: number } {
  return {
    seed: Number(process.env.PROPERTY_SEED ?? DEFAULT_SEED),
    numRuns: Math.ceil(runs * Number(process.env.PROPERTY_SCALE ?? 1)),
  };
}
