// Looks the user's models over before a run: each must parse, and should speak of something in the project.

import { UsageError } from '../engine/settings.js';
import { locationAt } from '../preprocess/token.js';
import { descendants } from '../semantics/walk.js';
import { relativePath } from '../source/paths.js';
import { SourceError } from '../source/source-file.js';
import { attempt } from '../source/system-error.js';
import type { AnalyzedProject } from '../engine/analyzer.js';
import type { OpenFile } from './questions/open-files.js';

/** A larger model describes a whole library, of which a project calls only some. */
const MAX_NAMES_TOLD = 10;

interface ModelReview {
  /** The model and its headers. */
  readonly read: string[];
  readonly warnings: string[];
}

/** Throws a `UsageError` or a `SourceError`. No message quotes a model, which a key may have found anywhere. */
export function reviewModel(
  { job, units, lookups, failure }: OpenFile,
  project: AnalyzedProject,
  cwd: string,
): ModelReview {
  const [unit] = units;
  if (!unit) throw failure instanceof Error ? failure : new SourceError(job.path, 'could not be read');
  const shown = relativePath(cwd, job.path);

  const declarations = unit.source.ownChunks.flatMap((chunk) => {
    const { declarations: own, failure: fault } = unit.model.bind(chunk);
    const token = fault?.token ?? chunk.tokens[0];
    if (!fault || !token) return own;
    throw new UsageError(`${shown}:${locationAt({ first: token, last: token }).line}: this model does not parse`);
  });
  const helpers = new Set(declarations.flatMap((node) => descendants(node, 'call').map(({ symbol }) => symbol?.name)));
  const names = declarations.flatMap((node) => {
    if (node.kind === 'typedef') return node.name;
    const name = node.kind === 'prototype' || node.kind === 'function-definition' ? node.symbol?.name : undefined;
    return name === undefined || helpers.has(name) ? [] : name;
  });

  const index = project.index();
  const isUsed = (name: string): boolean =>
    index.filesNaming({ name }).some((path) => attempt(() => project.reader.read(path))?.text.includes(name));
  const idle = [...new Set(names)].filter((name) => !isUsed(name) || index.filesDefining(name).length > 0);
  const warnings: string[] = [];
  if (names.every((name) => idle.includes(name)))
    warnings.push(`${shown}: this model matches nothing that the project uses and does not define`);
  else if (idle.length > 0 && names.length <= MAX_NAMES_TOLD && !unit.source.file.isOutside)
    warnings.push(`${shown}: the project defines, or never uses, ${idle.map((name) => `\`${name}\``).join(', ')}`);
  return { read: [job.path, ...lookups.flatMap(({ found }) => found ?? [])], warnings };
}
