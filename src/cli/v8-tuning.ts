// Tunes V8 for a run that keeps every core busy. It affects the whole process, so the library never does it.

import { setFlagsFromString } from 'node:v8';

/** From scripts/load.cjs: makes a code cache under the present flags, for the threads that start afterwards. */
declare const renewCodeCache: (() => void) | undefined;

/** By default a heap may grow to four times what is alive in it, and the collector takes every core. */
const FLAGS = ['--heap-growing-percent=100', '--no-parallel-scavenge', '--no-allocation-site-pretenuring'];

/**
 * Each thread compiles its own copy of a large program with no hot spot, and by default the optimizer then takes a third
 * of the processor. So it works later and without inlining, or leaves most to the cheaper tier that Node 24 has.
 * V8 complains of a flag that it does not know, so these go by Node's major version.
 */
const COMPILER_FLAGS: Readonly<Record<number, readonly string[]>> = {
  20: ['--no-turbo-inlining', '--interrupt-budget=200000'],
  22: ['--no-turbo-inlining', '--invocation-count-for-turbofan=5000'],
  24: ['--invocation-count-for-turbofan=300000'],
};

export function tuneForWorkers(): void {
  for (const flag of [...FLAGS, ...(COMPILER_FLAGS[parseInt(process.versions.node)] ?? [])]) setFlagsFromString(flag);
  if (typeof renewCodeCache === 'function') renewCodeCache();
}
