// Tunes V8 for a run that keeps every core busy. It affects the whole process, so the library never does it.

import { setFlagsFromString } from 'node:v8';

/**
 * Each thread compiles its own copy of a large program with no hot spot, and by default the optimizer and the parallel
 * collector then take nearly half of the processor. Later versions of V8 have other flags, and a cheaper middle tier.
 */
const FLAGS_OF_NODE_20 = [
  '--interrupt-budget=1000000',
  '--max-inlined-bytecode-size=100',
  '--max-inlined-bytecode-size-cumulative=150',
  '--no-parallel-scavenge',
  '--no-allocation-site-pretenuring',
];

/** By default a heap may grow to four times what is alive in it. */
const FLAGS = ['--heap-growing-percent=100'];

export function tuneForWorkers(): void {
  const flags = process.versions.node.startsWith('20.') ? [...FLAGS, ...FLAGS_OF_NODE_20] : FLAGS;
  for (const flag of flags) setFlagsFromString(flag);
}
