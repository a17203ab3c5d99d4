// The expanded code of the linted file, in short passages. A later pass changes few macros, and expands again only
// the passages that use one of those.

import type { Cost } from './budget.js';
import type { MacroEffects, MacroTable } from './macro-table.js';
import type { PpToken } from './pp-token.js';

/** A passage goes on to the first `}` or `;` after so much text, or else to the next directive. */
const MIN_CHARACTERS = 1000;

export interface Passage {
  readonly tokens: readonly PpToken[];
  /** The offset at which the next one starts. */
  readonly end: number;
  readonly effects: MacroEffects;
  readonly cost: Cost;
}

export class Passages {
  private readonly byStart = new Map<number, Passage>();

  /** The one that starts here, if it would now expand as it did. */
  replayable(start: number, macros: MacroTable): Passage | undefined {
    const passage = this.byStart.get(start);
    return passage && macros.agreesWith(passage.effects) ? passage : undefined;
  }

  /** The first reading is kept, since most passes are near the default one. */
  offer(start: number, passage: Passage): void {
    if (!this.byStart.has(start)) this.byStart.set(start, passage);
  }
}

/** By the text alone, so that two passes which differ within a passage agree on where the next one starts. */
export function endsPassage({ text, expansion, end }: PpToken, start: number): boolean {
  return (text === ';' || text === '}') && expansion === undefined && end - start >= MIN_CHARACTERS;
}
