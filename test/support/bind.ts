// From source text to bound declarations, through the real preprocessor and parser.

import { Preprocessor } from '../../src/preprocess/preprocessor.js';
import { Binder } from '../../src/semantics/model.js';
import type { Declaration, Expression, FunctionDefinition, Node, NodeOfKind } from '../../src/semantics/tree.js';
import type { Variable } from '../../src/semantics/symbols.js';
import type { RecordInfo } from '../../src/semantics/types.js';
import { descendants } from '../../src/semantics/walk.js';
import { SourceError, SourceFile, type Language } from '../../src/source/source-file.js';
import { targetOf, type TargetOptions } from '../../src/source/target.js';
import { ChunkParser } from '../../src/syntax/parser.js';

const parser = await ChunkParser.create();

export interface BindOptions extends TargetOptions {
  /** Text by name, for `#include "name"`. */
  headers?: Record<string, string>;
}

/** The declarations of the source itself, in its default configuration. */
export function bindSource(source: string, language: Language = 'c', options: BindOptions = {}): Declaration[] {
  const path = language === 'c' ? '/project/main.c' : '/project/main.cpp';
  const headers = Object.entries(options.headers ?? {}).map(([name, text]) => [`/project/${name}`, text] as const);
  const files = new Map(
    [[path, source] as const, ...headers].map(([name, text]) => [name, new SourceFile(name, text)]),
  );
  const read = (name: string): SourceFile => {
    const file = files.get(name);
    if (!file) throw new SourceError(name, 'no such file');
    return file;
  };
  const target = targetOf(options, 'lp64');
  const preprocessor = new Preprocessor({ reader: { read }, projectFiles: () => [...files.keys()], target });
  const compile = { includeDirs: [], defines: [], undefines: [], forcedIncludes: [] };
  const [unit] = preprocessor.units({ path, language, compile, maxConfigs: 1 }, []);
  if (!unit) throw new Error('the source gave no unit');
  const model = new Binder(parser).modelOf(unit);
  return unit.ownChunks.flatMap((chunk) => model.bind(chunk).declarations);
}

/** All nodes of one kind, in source order. */
export function nodesOf<Kind extends Node['kind']>(roots: readonly Node[], kind: Kind): NodeOfKind<Kind>[] {
  return roots.flatMap((root) => descendants(root, kind));
}

function found<Thing>(thing: Thing | undefined, name: string): Thing {
  if (thing === undefined) throw new Error(`the source does not declare ${name}`);
  return thing;
}

/** The last one of that name, at any scope. */
export function variableNamed(roots: readonly Node[], name: string): Variable {
  return found(
    nodesOf(roots, 'variable-declaration').findLast(({ variable }) => variable.name === name),
    name,
  ).variable;
}

export function functionNamed(roots: readonly Node[], name: string): FunctionDefinition {
  return found(
    nodesOf(roots, 'function-definition').findLast(({ symbol }) => symbol?.name === name),
    name,
  );
}

export function recordNamed(roots: readonly Node[], name: string): RecordInfo {
  return found(
    nodesOf(roots, 'record-definition').findLast(({ record }) => record.name === name),
    name,
  ).record;
}

/** The argument of each `probe(…)` call. */
export function probesIn(source: string, language: Language = 'c', options: BindOptions = {}): Expression[] {
  return nodesOf(bindSource(source, language, options), 'call')
    .filter(({ callee }) => callee.first.text === 'probe')
    .flatMap((call) => call.arguments);
}
