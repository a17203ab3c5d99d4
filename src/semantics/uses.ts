// Where the variables of a unit's own file are used.

import { siteOf } from '../preprocess/token.js';
import type { Chunk, Unit } from '../preprocess/unit.js';
import type { Model } from './model.js';
import type { Variable } from './symbols.js';
import type { VariableUse } from './tree.js';
import { forEachNode } from './walk.js';

export class Uses {
  private readonly byVariable = new Map<Variable, VariableUse[]>();
  private readonly indexed = new Set<Chunk>();
  /** Statics whose uses have been looked for beyond the chunks being checked. */
  private readonly sought = new Set<Variable>();
  private skipped: Set<string> | undefined;

  constructor(
    private readonly unit: Unit,
    private readonly model: Model,
  ) {}

  /** In source order. */
  of(variable: Variable): readonly VariableUse[] {
    const { ownChunks, chunksToCheck } = this.unit;
    this.indexChecked();
    if (variable.storage === 'static' && chunksToCheck.length < ownChunks.length && !this.sought.has(variable)) {
      this.sought.add(variable);
      for (const chunk of ownChunks) if (chunk.tokens.some(({ text }) => text === variable.name)) this.index(chunk);
      this.byVariable.get(variable)?.sort((a, b) => offsetOf(a) - offsetOf(b));
    }
    return this.byVariable.get(variable) ?? [];
  }

  /** The variables with static storage that the chunks being checked use. */
  statics(): Variable[] {
    this.indexChecked();
    return [...this.byVariable.keys()].filter(({ storage }) => storage === 'static');
  }

  /** A header, a skipped `#if` branch or code that did not parse may use the variable too. */
  mayBeIncomplete(variable: Variable): boolean {
    const { first } = variable.at;
    if (siteOf(first).file !== this.unit.file) return true;
    return (this.skipped ??= this.unseenNames()).has(variable.name);
  }

  private unseenNames(): Set<string> {
    const names = new Set(this.unit.skippedNames());
    for (const chunk of this.unit.chunksToCheck) {
      if (!this.model.bind(chunk).isComplete) for (const { text } of chunk.tokens) names.add(text);
    }
    return names;
  }

  private indexChecked(): void {
    if (this.indexed.size === 0) for (const chunk of this.unit.chunksToCheck) this.index(chunk);
  }

  private index(chunk: Chunk): void {
    if (this.indexed.has(chunk)) return;
    this.indexed.add(chunk);
    for (const declaration of this.model.bind(chunk).declarations) {
      forEachNode(declaration, (node) => {
        if (node.kind !== 'variable') return;
        const known = this.byVariable.get(node.variable);
        if (known) known.push(node);
        else this.byVariable.set(node.variable, [node]);
      });
    }
  }
}

function offsetOf({ first }: VariableUse): number {
  return siteOf(first).start;
}
