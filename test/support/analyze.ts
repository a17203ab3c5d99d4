// Analyses source texts in memory, with no file system and no cache: quick enough for property tests.

import { RULES } from '../../rules/index.js';
import { createAnalyzer } from '../../src/engine/analyzer.js';
import { withObjectsJudged } from '../../src/engine/judge-objects.js';
import { witnessesOf } from '../../src/engine/witnesses.js';
import { link } from '../../src/engine/link.js';
import { buildIndex } from '../../src/project/names/build-index.js';
import { NameIndex } from '../../src/project/names/name-index.js';
import type { Rule } from '../../src/queries/rule.js';
import { once } from '../../src/source/memoized.js';
import { FileReader } from '../../src/source/reader.js';

const COMPILE = { includeDirs: [], defines: [], undefines: [], forcedIncludes: [] };

/** The facts of each of `linted`, in that order, from one analyzer that sees all of `texts`. */
export async function analyzeTexts(
  texts: Record<string, string>,
  linted = Object.keys(texts),
  catalogue: readonly Rule[] = RULES,
) {
  const overlay = new Map(Object.entries(texts).map(([name, text]) => [`/project/${name}`, Buffer.from(text)]));
  const reader = new FileReader({ overlay });
  const paths = [...overlay.keys()].sort();
  const rules = catalogue.filter(({ level }) => level !== 'off').map(({ id }) => id);
  const functions = { noReturn: [], allocating: [], initializing: [] };
  const options = { target: 'lp64', rules, functions, timing: false } as const;
  const jobFor = (path: string) => ({ path, language: path.endsWith('.c') ? 'c' : 'c++', compile: COMPILE }) as const;
  const index = once(() => new NameIndex(buildIndex(paths, reader)));
  const analyzer = await createAnalyzer(options, { reader, files: () => paths, index, jobFor }, catalogue);
  const factsOf = (path: string) => analyzer.analyze(jobFor(path)).facts;
  const own = linted.map((name) => factsOf(`/project/${name}`));
  const witnesses = await witnessesOf(own, { reader, files: () => paths, index }, async (files) => files.map(factsOf));
  const facts = withObjectsJudged(own, witnesses, catalogue, options);
  return { facts, findings: link(facts, catalogue) };
}

export function textAnalyzer(catalogue: readonly Rule[] = RULES) {
  return async (text: string, name = 'main.c') => {
    const { facts, findings } = await analyzeTexts({ [name]: text }, [name], catalogue);
    return { ...facts[0]!, findings };
  };
}
