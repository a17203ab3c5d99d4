// Tunes V8 for the analysis. It affects the whole process, so the library never does it.

import { setFlagsFromString } from 'node:v8';

/** From scripts/load.cjs: makes a code cache under the present flags, for the threads that start afterwards. */
declare const renewCodeCache: (() => void) | undefined;

/** By default a heap may grow to four times what is alive in it, and the collector takes every core. */
const WORKER_FLAGS = ['--heap-growing-percent=60', '--no-parallel-scavenge', '--no-allocation-site-pretenuring'];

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

/** A run in one thread is short, and over before most of what the optimizers compile would pay. */
const PATIENT_WASM = '--wasm-tiering-budget=2000000000';
const SHORT_RUN_FLAGS: Readonly<Record<number, readonly string[]>> = {
  20: [PATIENT_WASM],
  22: [PATIENT_WASM],
  24: [PATIENT_WASM, '--invocation-count-for-maglev=3000'],
};

export function tuneV8(place: 'here' | 'workers'): void {
  const major = parseInt(process.versions.node);
  const own = place === 'workers' ? WORKER_FLAGS : (SHORT_RUN_FLAGS[major] ?? []);
  for (const flag of [...own, ...(COMPILER_FLAGS[major] ?? [])]) setFlagsFromString(flag);
  if (place === 'workers' && typeof renewCodeCache === 'function') renewCodeCache();
}
