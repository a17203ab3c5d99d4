import { stripVTControlCharacters } from 'node:util';
import { describe, expect, test } from 'vitest';
import { renderText } from '../../src/report/text.js';
import { timingLines } from '../../src/report/timing.js';
import { SourceFile } from '../../src/source/source-file.js';
import { at, finding, FULL_REPORT, LITERAL_WRITE, PATCH, reportOf } from './sample.js';

const plain = (report) => renderText(report, { color: false });

/** The rows of the frame for `marked` in a file that holds `text`, without the gutter. */
async function rows(text, marked, noted?) {
  const file = new SourceFile('/repo/a.c', text);
  const notes = noted ? [{ location: at(file, noted), message: 'note' }] : [];
  const output = await plain(reportOf([finding({ location: at(file, marked), notes })], {}, [file]));
  return output.split('\n').flatMap((line) => /^[ \d]+\| (.*)/.exec(line)?.[1] ?? []);
}

describe('a code frame', () => {
  test('shows the note, the label and the help', async () => {
    expect((await plain(reportOf([LITERAL_WRITE]))).split('\n')).toEqual([
      'error[string-literal-write]: this writes into a string literal',
      '  --> src/patch.c:14:5',
      '   |',
      ' 6 |     { "\\x32\\x33", 44 },',
      '   |       ---------- `entries[0].pattern` points at this literal',
      '  ...',
      '14 |     entries[0].pattern[1] = 0x65;',
      '   |     ^^^^^^^^^^^^^^^^^^^^^ literals may live in read-only memory',
      '   = help: make it writable: `(char[]){"\\x32\\x33"}`',
      '',
      '1 error (checked 2 files, 2 functions).',
      '',
    ]);
  });

  test.each([
    ['tabs', '\tif (a)\tbad();', '    if (a)  bad();', 12],
    ['wide characters', 'f("日本語", bad);', 'f("日本語", bad);', 12],
    ['a tab after a wide character', '/*日*/\tbad;', '/*日*/  bad;', 8],
    ['an emoji and a combining accent', 'f("😀e\u0301", bad);', 'f("😀e\u0301", bad);', 9],
    ['a form feed', '\fbad;', '<U+000C>bad;', 8],
    ['CRLF', 'x;\r\n bad;\r\n', ' bad;', 1],
  ])('aligns its mark after %s', async (_, text, shown, indent) => {
    expect(await rows(text, 'bad')).toEqual([shown, `${' '.repeat(indent)}^^^`]);
  });

  test('marks only the first line of a span over several', async () => {
    expect(await rows('  f(a,  \n    b);', 'f(a,  \n    b)')).toEqual(['  f(a,', '  ^^^^']);
  });

  test('shows a line once for two marks', async () => {
    expect(await rows('int a; use(b);', 'b', 'a')).toEqual(['int a; use(b);', '    - note', '           ^']);
  });

  test('clips a very long line around each mark', async () => {
    const filler = '0, '.repeat(100_000);
    const [first, noteRow, second, markRow] = await rows(`first ${filler}bad, ${filler}`, 'bad', 'first');
    expect(first).toMatch(/^first .{100,160}\.\.\.$/);
    expect(noteRow).toBe('----- note');
    expect(second).toMatch(/^\.\.\..{100,160}\.\.\.$/);
    expect(markRow.indexOf('^^^')).toBe(second.indexOf('bad'));
  });

  test('never clips within a character', async () => {
    const [line] = await rows(`${'😀'.repeat(200)} bad ${'😀'.repeat(200)}`, 'bad');
    expect(line.isWellFormed()).toBe(true);
  });

  test('numbers the steps of a flow that does not run from top to bottom', async () => {
    const notes = [{ location: at(PATCH, '0x65'), message: 'first' }];
    const flow = finding({ location: at(PATCH, '44'), label: 'then', notes, notesAreFlow: true });
    expect(await plain(reportOf([flow]))).toMatch(/\^\^ \(2\) then[^]*---- \(1\) first/);
  });

  test('keeps the notes when the file can no longer be read', async () => {
    expect(await plain(reportOf([LITERAL_WRITE], {}, []))).toContain('= note: line 6: `entries[0].pattern` points');
  });
});

test('a full report', async () => {
  await expect(await plain(FULL_REPORT)).toMatchFileSnapshot('snapshots/full.txt');
});

test('a clean run says what it checked', async () => {
  expect(await plain(reportOf([]))).toBe('No findings (checked 2 files, 2 functions).\n');
});

test('colour adds nothing but colour', async () => {
  const coloured = await renderText(FULL_REPORT, { color: true });
  expect(coloured).toContain('\x1b[31m');
  expect(stripVTControlCharacters(coloured)).toBe(await plain(FULL_REPORT));
});

test('timing puts the largest share first, stages apart from rules', () => {
  const timing = { total: 50, parse: 10, flow: 30, 'rule:missing-comma': 2 };
  expect(timingLines(reportOf([], { timing, cachedFiles: 1 }))).toEqual([
    'Time by stage, summed over threads:',
    '      30.0 ms  flow',
    '      10.0 ms  parse',
    'Time by rule:',
    '       2.0 ms  missing-comma',
    'Total: 50 ms on the clock; 1 of 2 files came from the cache.',
  ]);
});
