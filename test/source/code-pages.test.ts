import iconv from 'iconv-lite';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { lines, lint, places } from '../engine/support.js';
import { runCli, scratchProject } from '../support/cli.js';

const withWords = (words: string) => lines(`int f(int a[8]) { puts("${words}"); return sizeof a; }`);

test('the built program shows Korean and Russian as they are written', () => {
  const [korean, russian] = ['파일을 읽을 수 없습니다', 'Не удалось открыть файл'];
  const files = { 'ko.c': iconv.encode(withWords(korean), 'cp949'), 'ru.c': iconv.encode(withWords(russian), 'cp866') };
  const { status, stdout } = runCli(scratchProject(files), ['--no-cache']);
  expect([status, stdout.includes(korean), stdout.includes(russian)]).toEqual([1, true, true]);
});

test('a baseline holds though the file was read in another code page when it was written', async () => {
  const cwd = scratchProject({ 'a.c': iconv.encode(withWords('Не удалось открыть файл'), 'cp1251') });
  const baseline = `${cwd}/known.json`;
  await lint(cwd, { encoding: 'windows-1252', writeBaseline: baseline });
  expect((await lint(cwd, { baseline })).summary.baselined).toBe(1);
});

test('a fix keeps the syllables that only code page 949 has', async () => {
  const text = lines('// 똠방각하 설정', 'struct m { int n; char d[0]; }; // 똠');
  const cwd = scratchProject({ 'a.c': iconv.encode(text, 'cp949') });
  await lint(cwd, { encoding: 'cp949', fix: 'apply', forcedRules: { 'zero-length-array': 'warning' } });
  expect(fs.readFileSync(`${cwd}/a.c`)).toEqual(iconv.encode(text.replace('[0]', '[]'), 'cp949'));
});

test('a damaged byte in a literal is not counted as three', async () => {
  const damaged = Buffer.from('char s[3] = "a\xff";\n', 'latin1');
  const cwd = scratchProject({ 'a.c': Buffer.concat([Buffer.from('// 世界世界\n'), damaged]) });
  expect(await places(cwd)).toEqual([]);
});
