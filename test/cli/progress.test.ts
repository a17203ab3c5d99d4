import { expect, test } from 'vitest';
import { ProgressBar } from '../../src/cli/progress.js';

function drawn(times, columns = 80) {
  const written = [];
  let now = 0;
  const bar = new ProgressBar({ columns, write: (text) => written.push(text) }, () => now);
  for (const [done, time] of times.entries()) {
    now = time;
    bar.update({ done, total: 6 });
  }
  bar.clear();
  return written.map((text) => text.replace('\r\x1b[K', ''));
}

test('a run under a second shows nothing', () => {
  expect(drawn([0, 500, 999])).toEqual([]);
});

test('a longer one is redrawn a few times a second, and cleared at the end', () => {
  expect(drawn([0, 1000, 1010, 1200])).toEqual([
    '1/6 files [#####-------------------------]',
    '3/6 files [###############---------------]',
    '',
  ]);
});

test('the bar never wraps', () => {
  expect(drawn([1000], 10)[0]).toBe('0/6 files');
});
