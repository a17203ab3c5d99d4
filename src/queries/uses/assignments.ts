// The values that a pointer variable may have been given on the way to a use, told from the function's structure alone.

import { mayBeModified, scalarValueOf } from '../../semantics/modification.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Expression, FunctionDefinition, Node, VariableDeclaration, VariableUse } from '../../semantics/tree.js';
import { ancestors, forEachNode } from '../../semantics/walk.js';
import { Attached } from '../../source/attached.js';

/** With more assignments than this to choose from, the value counts as unknown. */
const MAX_CANDIDATES = 8;

type Change = VariableUse | VariableDeclaration;

/** The `x` of `v = x` and `T v = x`, given the `v`. */
export function valueGivenBy(change: Change): Expression | undefined {
  if (change.kind === 'variable-declaration') return scalarValueOf(change.initializer);
  const { parent } = change;
  return parent?.kind === 'assignment' && parent.target === change && !parent.operator ? parent.value : undefined;
}

export interface Reaching {
  readonly values: readonly Expression[];
  /** It may still have the value with which the function was entered. */
  readonly isInitial: boolean;
}

/** Each change links to the one written before it. */
interface History {
  readonly change: Change;
  readonly earlier: History | undefined;
}

const indexes = new Attached<FunctionDefinition, Assignments>();

export class Assignments {
  private readonly before = new Map<VariableUse, History>();
  private readonly uses = new Map<Variable, VariableUse[]>();

  static of(definition: FunctionDefinition): Assignments {
    let index = indexes.get(definition);
    if (!index) indexes.set(definition, (index = new Assignments(definition)));
    return index;
  }

  private constructor(definition: FunctionDefinition) {
    const latest = new Map<Variable, History>();
    forEachNode(definition, (node) => {
      if ((node.kind !== 'variable' && node.kind !== 'variable-declaration') || node.variable.type.kind !== 'pointer')
        return;
      const earlier = latest.get(node.variable);
      if (node.kind === 'variable') {
        if (earlier) this.before.set(node, earlier);
        const known = this.uses.get(node.variable);
        if (known) known.push(node);
        else this.uses.set(node.variable, [node]);
        if (!mayBeModified(node) || isStep(node)) return;
      }
      latest.set(node.variable, { change: node, earlier });
    });
  }

  /** Of a pointer variable. */
  usesOf(variable: Variable): readonly VariableUse[] {
    return this.uses.get(variable) ?? [];
  }

  /** Steps through an array do not count as changes. Nothing if the pointer may have changed in an unknown way. */
  reaching(use: VariableUse): Reaching | undefined {
    const values: Expression[] = [];
    let history = this.before.get(use);
    const around = history ? new Set(ancestors(use)) : new Set<Node>();
    for (let count = 0; history; history = history.earlier) {
      const { change } = history;
      if (count++ > MAX_CANDIDATES) return undefined;
      if (change.kind === 'variable-declaration' && !change.initializer) return { values, isInitial: false };
      const value = valueGivenBy(change);
      if (!value) return undefined;
      const relation = relationOf(change, around);
      if (relation !== 'apart') values.push(value);
      if (relation === 'always') return { values, isInitial: false };
    }
    return { values, isInitial: true };
  }
}

function isStep({ parent }: VariableUse): boolean {
  return parent?.kind === 'update' || (parent?.kind === 'assignment' && parent.operator !== undefined);
}

/** Whether a change that is written before a use runs before it. `around` holds the ancestors of the use. */
function relationOf(change: Change, around: ReadonlySet<Node>): 'always' | 'maybe' | 'apart' {
  // The `p` on the right of `p = f(p)` comes first.
  if (change.kind === 'variable' && change.parent && around.has(change.parent)) return 'apart';
  let isCertain = true;
  let inner: Node = change;
  for (const outer of ancestors(change)) {
    if (around.has(outer)) {
      if (outer.kind === 'if' && inner !== outer.condition) return 'apart';
      if (outer.kind === 'block' && outer.parent?.kind === 'switch' && hasCaseBetween(outer.statements, inner, around))
        return 'apart';
      return isCertain ? 'always' : 'maybe';
    }
    const isLoopSetup = outer.kind === 'loop' && outer.setup.some((clause) => clause === inner);
    isCertain &&= isLoopSetup || ['assignment', 'comma', 'expression-statement', 'block'].includes(outer.kind);
    if (outer.kind === 'block' && ['return', 'goto'].includes(outer.statements.at(-1)?.kind ?? '')) return 'apart';
    inner = outer;
  }
  return 'maybe';
}

function hasCaseBetween(statements: readonly Node[], first: Node, around: ReadonlySet<Node>): boolean {
  for (let at = statements.indexOf(first), next = statements[at]; next && !around.has(next); next = statements[++at]) {
    if (next.kind === 'case') return true;
  }
  return false;
}
