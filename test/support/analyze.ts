// Analyses source text in memory, with one analyzer for many files: quick enough for property tests.

import { RULES } from '../../rules/index.js';
import { createAnalyzer } from '../../src/engine/analyzer.js';
import { link } from '../../src/engine/link.js';
import type { Rule } from '../../src/queries/rule.js';
import { SourceError, SourceFile } from '../../src/source/source-file.js';

export async function textAnalyzer(catalogue: readonly Rule[] = RULES) {
  let current = new SourceFile('', '');
  const read = (path: string) => {
    if (path !== current.path) throw new SourceError(path, 'no such file');
    return current;
  };
  const rules = catalogue.filter(({ level }) => level !== 'off').map(({ id }) => id);
  const functions = { noReturn: [], allocating: [], initializing: [] };
  const options = { target: 'lp64', maxConfigs: 8, rules, functions, timing: false } as const;
  const analyzer = await createAnalyzer(options, { reader: { read }, files: () => [] }, catalogue);
  return async (text: string, name = 'main.c') => {
    current = new SourceFile(`/project/${name}`, text);
    const compile = { includeDirs: [], defines: [], undefines: [], forcedIncludes: [] };
    const { facts } = await analyzer.analyze({
      path: current.path,
      language: name.endsWith('.c') ? 'c' : 'c++',
      compile,
    });
    return { ...facts, findings: link([facts]) };
  };
}
