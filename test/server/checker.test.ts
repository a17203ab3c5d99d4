import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RULES } from '../../rules/index.js';
import { lint } from '../../src/index.js';
import { Checker } from '../../src/server/analysis/checker.js';
import { scratchProject, writeFiles } from '../support/cli.js';
import { CALLEE, CALLER, HEADER, MENDED_CALLEE, POINTS } from './support.js';

const buffersOf = (folder: string, texts: Record<string, string>) =>
  Object.entries(texts).map(([name, text]) => ({ folder, path: `${folder}/${name}`, text }));

test('a superseded check gives nothing, and leaves its buffer to be linted again', async () => {
  const folder = scratchProject(POINTS);
  let isSuperseded = true;
  const checker = new Checker({}, RULES, () => isSuperseded);
  const request = { buffers: buffersOf(folder, { 'main.c': CALLER }), rescans: false, check: `${folder}/main.c` };
  expect(await checker.answer(request)).toEqual({ checked: undefined, outdated: [request.check] });
  isSuperseded = false;
  expect(await checker.answer(request)).toMatchObject({
    checked: { findings: [{ rule: 'uninitialized-field' }] },
    outdated: [],
  });
});

test('an edit leaves the files that do not depend on it alone', async () => {
  const texts = { ...POINTS, 'other.c': 'int other;\n' };
  const folder = scratchProject(texts);
  const checker = new Checker({}, RULES, () => false);
  const answer = (changed, check?) =>
    checker.answer({ buffers: buffersOf(folder, { ...texts, ...changed }), rescans: false, check });
  for (const name of Object.keys(texts)) await answer({}, `${folder}/${name}`);
  const { outdated } = await answer({ 'point.c': MENDED_CALLEE }, `${folder}/point.c`);
  expect(outdated).toContain(`${folder}/main.c`);
  expect(outdated).not.toContain(`${folder}/other.c`);
});

test("a buffer's literals keep the lengths that its file's encoding gives them", async () => {
  const text = 'char name[3] = "é\xe8";\n';
  const folder = scratchProject({ 'a.c': Buffer.from(text, 'latin1') });
  const options = { encoding: 'windows-1252' };
  const checker = new Checker(options, RULES, () => false);
  const check = async (name) =>
    (await checker.answer({ buffers: buffersOf(folder, { [name]: text }), rescans: false, check: `${folder}/${name}` }))
      .checked!.findings;
  expect([(await check('a.c')).length, (await check('new.c')).length]).toEqual([0, 1]);
});

const VERSIONS: Record<string, string[]> = {
  'point.h': [HEADER, `\n\n${HEADER}`, `#include "size.h"\n${HEADER}static int row[SIZE] = {1, 2};\n`],
  'size.h': ['#define SIZE 2\n', '#define SIZE 1\n'],
  'point.c': [
    CALLEE,
    MENDED_CALLEE,
    '#include "point.h"\nvoid deep(struct point *p);\nvoid fill(struct point *p) { deep(p); }\n',
    'int none;\n',
  ],
  'deep.c': ['int nothing;\n', CALLEE.replace('fill', 'deep'), MENDED_CALLEE.replace('fill', 'deep')],
  'main.c': [CALLER, CALLER.replace('p.y', 'p.x'), `#include "size.h"\n${CALLER}int own[SIZE] = {1, 2};\n`],
};

test('after any edits, the findings are those of a fresh run on the saved files', async () => {
  const texts = Object.fromEntries(Object.entries(VERSIONS).map(([name, [first]]) => [name, first!]));
  const [folder, cwd] = [scratchProject(texts), scratchProject(texts)];
  const checker = new Checker({}, RULES, () => false);
  const shown = new Map<string, string[]>();
  const summary = (finding, { line }, notes) =>
    `${finding.rule} ${line} ${finding.message} ${notes.map((note) => note.line)}`;
  const edits = Object.entries(VERSIONS).flatMap(([name, versions]) => versions.map((text) => ({ [name]: text })));
  const seen = new Set<string>();
  for (const edit of fc.sample(fc.constantFrom(...edits), { seed: 14, numRuns: 40 })) {
    const request = { buffers: buffersOf(folder, Object.assign(texts, edit)), rescans: false };
    let [check] = (await checker.answer({ ...request, check: undefined })).outdated;
    while (check) {
      const { checked, outdated } = await checker.answer({ ...request, check });
      shown.set(
        check,
        checked!.findings.map((own) =>
          summary(
            own,
            own.location,
            own.notes.map(({ location }) => location),
          ),
        ),
      );
      [check] = outdated;
    }
    writeFiles(cwd, edit);
    for (const name of ['main.c', 'point.h']) {
      const { findings } = await lint({ cwd, paths: [name], cache: false });
      expect(shown.get(`${folder}/${name}`)).toEqual(findings.map((own) => summary(own, own, own.notes)));
      for (const { rule } of findings) seen.add(rule);
    }
  }
  expect([...seen].sort()).toEqual(['excess-initializers', 'uninitialized-field']);
});
