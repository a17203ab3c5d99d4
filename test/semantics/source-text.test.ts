import { expect, test } from 'vitest';
import { lintFiles } from '../support/fixtures.js';

test('a note names a constant by its macro', async () => {
  const { findings } = await lintFiles({
    'move.c': `#define INTO_FOLDER (1 << 4)
int move(int flags) {
  int last;
  if (!(flags & INTO_FOLDER)) last = 1;
  return last;
}
`,
  });
  expect(findings[0]?.notes.map(({ message }) => message)).toContain('when `flags & INTO_FOLDER` is true');
});
