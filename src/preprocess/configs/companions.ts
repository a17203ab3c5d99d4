// A feature's macro seldom comes alone: `#if defined(HAVE_TLS) && defined(HAVE_TLS_CURVES)` hints that the second is
// only ever set with the first.

import type { Name } from '../lex/lexicon.js';
import type { Pass } from '../pass.js';
import type { ScannedFile } from '../lex/scanned-file.js';
import { Solver, type Pin } from './solver.js';

/** The pins of a pass that has just ended, with the macros that its headers test together with `chosen`. */
export function withCompanions(pass: Pass, chosen: readonly Pin[]): Pin[] | undefined {
  const defined = chosen.filter(({ macro }) => macro.kind === 'pinned').map(({ macro }) => macro.name);
  const paths = new Set(pass.segments.flatMap(({ chunks: [first] }) => first?.file.path ?? []));
  paths.delete(pass.subject.file.source.path);
  const headers = [...paths].flatMap((path) => pass.workspace.headers.open(path)?.file ?? []);
  const solver = new Solver(pass);
  const own = pass.pins;
  const extended = headers
    .flatMap((header) => companionsIn(header, defined))
    .reduce<ReadonlyMap<Name, Pin>>((pins, name) => solver.defining(name, pins) ?? pins, own);
  return extended.size > own.size ? [...extended.values()] : undefined;
}

function companionsIn(file: ScannedFile, defined: readonly Name[]): Name[] {
  if (!defined.some(({ text }) => file.source.text.includes(text))) return [];
  return file.directives.flatMap((directive) => {
    const operand = directive.keyword === 'if' ? file.operandOf(directive) : [];
    const isConjunction = operand.every(({ name, text }) => name !== undefined || ['(', ')', '&&'].includes(text));
    const names = operand.flatMap(({ name }) => (name && name.text !== 'defined' ? name : []));
    return isConjunction && names.some((name) => defined.includes(name)) ? names : [];
  });
}
