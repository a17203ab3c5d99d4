// The visitors of the rules that are on, by what they visit.

import type { Doubted, Hazard } from '../../flow/transfer/hazard.js';
import type { Rule, RuleContext } from '../../queries/rule.js';
import type { Node } from '../../semantics/tree.js';
import { memoized } from '../../source/memoized.js';

export type Visited = Node | Hazard | readonly Doubted[];

export interface Listener {
  readonly rule: Rule;
  readonly visit: (subject: Visited, context: RuleContext) => void;
}

export class RuleSet {
  private readonly listeners = new Map<string, Listener[]>();

  constructor(rules: readonly Rule[]) {
    for (const rule of rules) {
      for (const [kind, visit] of Object.entries(rule.visitors)) {
        // Each visitor is only ever given the kind that it is listed under.
        memoized(this.listeners, kind, () => []).push({ rule, visit: visit as Listener['visit'] });
      }
    }
  }

  listenersTo(kind: Node['kind'] | 'hazard' | 'doubted'): readonly Listener[] | undefined {
    return this.listeners.get(kind);
  }
}
