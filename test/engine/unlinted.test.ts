import { expect, test } from 'vitest';
import { lintFiles } from '../support/fixtures.js';

const MAIN = `int limit;
int is_over(int value) { return value > limit; }
int probe(void) { int limit = 4; return limit; }
`;

test.each([
  ['int unrelated;\n', ['main.c:3 shadowed-initializer']],
  ['extern int limit;\nvoid widen(void) { limit = 9; }\n', []],
])('a file that is not linted holds a finding back only if it names the global: %j', async (other, marks) => {
  expect((await lintFiles({ 'main.c': MAIN, 'other.c': other }, { paths: ['main.c'] })).marks).toEqual(marks);
});
