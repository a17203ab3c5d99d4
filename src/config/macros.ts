// A series of -D and -U, in which the last word on each macro holds.

import type { LintOptions } from '../api.js';
import { macroNameOf } from './values.js';

export class MacroSeries {
  private readonly definitions = new Map<string, string | undefined>();

  constructor({ defines = [], undefines = [] }: Pick<LintOptions, 'defines' | 'undefines'> = {}) {
    for (const name of undefines) this.undefine(name);
    for (const definition of defines) this.define(definition);
  }

  define(definition: string): void {
    this.definitions.set(macroNameOf(definition), definition);
  }

  undefine(name: string): void {
    this.definitions.set(name, undefined);
  }

  /** No name is in both lists. */
  result(): { defines: string[]; undefines: string[] } {
    const entries = [...this.definitions];
    return {
      defines: entries.flatMap(([, definition]) => definition ?? []),
      undefines: entries.flatMap(([name, definition]) => (definition === undefined ? name : [])),
    };
  }
}
