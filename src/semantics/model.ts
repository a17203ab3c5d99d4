// The entry to the binder, which turns the chunks of a unit into bound trees. See bind/ for its parts.

import { Library } from '../library/index.js';
import type { Chunk, Conflict, Unit } from '../preprocess/unit.js';
import { memoized } from '../source/memoized.js';
import type { Target } from '../source/target.js';
import type { NameClass, ParseFailure, SkippedFunction } from '../syntax/ast.js';
import { DeclarationIndex } from '../syntax/declaration-index.js';
import type { ChunkParser } from '../syntax/parser.js';
import { Arithmetic } from './bind/arithmetic.js';
import { noteLostHead } from './bind/conflicts.js';
import { bindDeclaration } from './bind/declarations.js';
import type { ModelNames } from './bind/library-names.js';
import { withParents } from './bind/nodes.js';
import type { Entity, Wanted } from './bind/scope.js';
import { UnitContext, type Tools } from './bind/unit-context.js';
import { noteParserLimits } from './parser-limits.js';
import type { Declaration, FunctionDefinition } from './tree.js';

export interface BoundChunk {
  readonly declarations: readonly Declaration[];
  readonly skippedFunctions: readonly SkippedFunction[];
  /** The first parse error that cost a declaration, a member or a function's body. */
  readonly failure: ParseFailure | undefined;
}

/** One for each thread. */
export class Binder {
  private readonly index = new DeclarationIndex();
  private readonly toolsByTarget = new Map<Target, Tools>();

  constructor(
    private readonly parser: ChunkParser,
    private readonly modelsOf: (unit: Unit) => readonly ModelNames[] = () => [],
  ) {}

  modelOf(unit: Unit): Model {
    const { target } = unit;
    const tools = memoized(this.toolsByTarget, target, () => ({
      parser: this.parser,
      library: new Library(target),
      arithmetic: new Arithmetic(target),
    }));
    return new Model(new UnitContext(unit, this.index.forUnit(unit), tools, () => this.modelsOf(unit)));
  }
}

/** The meaning of one unit. Only what its bound chunks refer to is ever parsed. */
export class Model implements ModelNames {
  private readonly bound = new Map<Chunk, BoundChunk>();

  constructor(private readonly context: UnitContext) {}

  get parsedTokens(): number {
    return this.context.parsedTokens;
  }

  classify(name: string): NameClass {
    return this.context.index.classify(name);
  }

  declares(name: string): boolean {
    return this.context.index.chunksDeclaring(name).length > 0;
  }

  findOwn(name: string, wanted: Wanted): Entity | undefined {
    return this.context.global.findOwn(name, wanted);
  }

  /** The functions of this name whose bodies stand in the unit's own file. */
  definitionsOf(name: string): FunctionDefinition[] {
    const { index, source } = this.context;
    return [...new Set(index.chunksDeclaring(name))]
      .filter(({ file, isFunction }) => isFunction && file === source.file)
      .flatMap((chunk) => this.bind(chunk).declarations)
      .filter((node) => node.kind === 'function-definition');
  }

  /** What no compiler accepts in the chunks to check, and in all that they need. */
  conflicts(): readonly Conflict[] {
    for (const chunk of this.context.source.chunksToCheck) {
      // One that is past the parser's limits is left for the check to tell of.
      if (this.context.isWithinLimits(chunk)) this.bind(chunk);
    }
    return [...this.context.conflicts];
  }

  /** Throws a `SourceError` for a chunk that is past the parser's limits. */
  bind(chunk: Chunk): BoundChunk {
    return memoized(this.bound, chunk, () => {
      const parsed = this.context.parse(chunk);
      const { declarations, skippedFunctions, failure } = parsed;
      noteParserLimits(this.context.source, chunk, parsed);
      const scope = this.context.scopeOf(chunk);
      if (declarations.length === 0) for (const skipped of skippedFunctions) noteLostHead(skipped, scope);
      const nodes = declarations.flatMap((declaration) => bindDeclaration(declaration, scope));
      // A function's tree has its parents already.
      for (const node of nodes) if (node.kind !== 'function-definition') withParents(node);
      return { declarations: nodes, skippedFunctions, failure };
    });
  }
}
