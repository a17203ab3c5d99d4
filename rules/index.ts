// Every rule, sorted by id.

import type { Rule } from '../src/engine/rule.js';

export const RULES: readonly Rule[] = [
];
