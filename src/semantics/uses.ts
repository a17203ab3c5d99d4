// Where variables are used: one index for each declaration, and a unit's statics across its declarations.

import { siteOf } from '../preprocess/token.js';
import type { Chunk, Unit } from '../preprocess/unit.js';
import { Attached } from '../source/attached.js';
import { memoized } from '../source/memoized.js';
import type { Model } from './model.js';
import type { Variable } from './symbols.js';
import type {
  Call,
  Declaration,
  Expression,
  Goto,
  Label,
  Node,
  Return,
  VariableDeclaration,
  VariableUse,
} from './tree.js';
import { forEachChild } from './walk.js';

const NO_USES: readonly VariableUse[] = [];

/** What one declaration holds, in source order. */
export class UseIndex {
  readonly byVariable = new Map<Variable, VariableUse[]>();
  readonly declarations = new Map<Variable, VariableDeclaration>();
  /** Calls, returns, gotos and labels, each after its operands. Those in `sizeof` or in a lambda are left out. */
  readonly events: (Call | Return | Goto | Label)[] = [];
  /** String and compound literals, and `new`. */
  readonly unnamedObjects: Expression[] = [];

  constructor(root: Node) {
    let aside = 0;
    const enter = (node: Node): void => {
      const isAside = node.kind === 'sizeof' || node.kind === 'lambda';
      if (node.kind === 'variable-declaration') this.declarations.set(node.variable, node);
      if (isAside) aside++;
      forEachChild(node, enter);
      if (isAside) aside--;
      if (node.kind === 'variable') memoized(this.byVariable, node.variable, () => []).push(node);
      else if (aside === 0) this.addEvent(node);
    };
    enter(root);
  }

  of(variable: Variable): readonly VariableUse[] {
    return this.byVariable.get(variable) ?? NO_USES;
  }

  private addEvent(node: Node): void {
    switch (node.kind) {
      case 'call':
      case 'return':
      case 'goto':
      case 'label':
        this.events.push(node);
        break;
      case 'string':
      case 'temporary':
      case 'new':
        this.unnamedObjects.push(node);
    }
  }
}

const indexes = new Attached<Node, UseIndex>();

export function usesIn(root: Declaration): UseIndex {
  return memoized(indexes, root, () => new UseIndex(root));
}

/** The uses of a local variable, from any node of its function. */
export function localUsesOf(variable: Variable, near: Node): readonly VariableUse[] {
  let outermost = near.kind === 'function-definition' ? near : undefined;
  for (let outer = near.parent; outer; outer = outer.parent)
    if (outer.kind === 'function-definition') outermost = outer;
  return outermost ? usesIn(outermost).of(variable) : NO_USES;
}

/** The uses of variables with static storage in a unit's own file. Only the chunks that name one are bound. */
export class StaticUses {
  private readonly known = new Map<Variable, readonly VariableUse[]>();
  private chunksByName: Map<string, Chunk[]> | undefined;
  private skipped: ReadonlySet<string> | undefined;

  constructor(
    private readonly unit: Unit,
    private readonly model: Model,
  ) {}

  of(variable: Variable): readonly VariableUse[] {
    return memoized(this.known, variable, () =>
      this.chunksNaming(variable.name)
        .flatMap((chunk) => this.model.bind(chunk).declarations)
        .flatMap((declaration) => usesIn(declaration).of(variable)),
    );
  }

  /** A header, a skipped `#if` branch or code that did not parse may use the variable too. */
  mayBeIncomplete({ name, at }: Variable): boolean {
    if (siteOf(at.first).file !== this.unit.file || (this.skipped ??= this.unit.skippedNames()).has(name)) return true;
    return this.chunksNaming(name).some((chunk) => this.model.bind(chunk).failure !== undefined);
  }

  chunksNaming(name: string): readonly Chunk[] {
    return (this.chunksByName ??= chunksByName(this.unit.ownChunks)).get(name) ?? [];
  }
}

function chunksByName(chunks: readonly Chunk[]): Map<string, Chunk[]> {
  const byName = new Map<string, Chunk[]>();
  for (const chunk of chunks) {
    for (const { kind, text } of chunk.tokens) {
      if (kind !== 'identifier') continue;
      const known = byName.get(text);
      if (!known) byName.set(text, [chunk]);
      else if (known[known.length - 1] !== chunk) known.push(chunk);
    }
  }
  return byName;
}
