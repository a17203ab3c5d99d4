// A run of the engine with the product's own rules.

import { RULES } from '../../rules/index.js';
import { run as runCatalogue } from '../../src/engine/run.js';
import type { Settings } from '../../src/engine/settings.js';

export const run = (settings: Settings) => runCatalogue(settings, RULES);
