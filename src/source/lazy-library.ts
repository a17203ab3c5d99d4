// Loads a library that is large and seldom needed. The build keeps each out of the bundle, in a file beside it.

import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

/** `name` is among the `LAZY_LIBRARIES` of scripts/build.js. */
export function loadLibrary(name: string): unknown {
  const bundled = fileURLToPath(new URL(`${name.split('/')[0]}.cjs`, import.meta.url));
  return createRequire(import.meta.url)(existsSync(bundled) ? bundled : name);
}
