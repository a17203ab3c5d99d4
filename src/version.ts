// Which release, and which build of it, this is.

import manifest from '../package.json' with { type: 'json' };

export const VERSION: string = manifest.version;

/** The build replaces this text with a hash of the bundles and grammars, so that a cache never outlives the code. */
export const BUILD_HASH: string = 'unbuilt-sources';
