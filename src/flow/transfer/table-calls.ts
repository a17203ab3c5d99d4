// A call through a constant table goes to the functions that its initializer lists.
//   static const struct codec codecs[] = { { "raw", raw_open }, { "zip", zip_open } };
//   codecs[kind].open(&stream);

import { onlyValueOf, scalarValueOf } from '../../semantics/modification.js';
import type { FunctionSymbol } from '../../semantics/symbols.js';
import type { Call, Expression, Initializer } from '../../semantics/tree.js';
import { innermostElement } from '../../semantics/type-queries.js';
import { localUsesOf } from '../../semantics/uses.js';
import { withoutCasts } from '../../semantics/walk.js';
import { Attached } from '../../source/attached.js';
import { memoized } from '../../source/memoized.js';
import { NONE } from '../domain/cell.js';

/** A call that may reach more functions than this counts as unseen. */
const MAX_CALLEES = 8;
const MAX_STEPS = 8;

/** What an expression may be: the parts of constant tables, and functions. Nothing if it may be anything else. */
type Values = readonly (Initializer | FunctionSymbol)[] | undefined;

const resolved = new Attached<Call, Call>();
const rivals = new Attached<Call, readonly FunctionSymbol[]>();

/** The call, with the first of the functions that it may reach as its symbol. */
export function withTableCallee(call: Call): Call {
  if (call.symbol || call.callee.kind === 'opaque') return call;
  return memoized(resolved, call, () => {
    const values = [...new Set(valuesOf(call.callee, 0))];
    const callees = values.filter((value) => value.kind === 'function');
    return callees.length === values.length ? withCallees(call, callees) : call;
  });
}

export function withCallees(call: Call, callees: readonly FunctionSymbol[]): Call {
  const [symbol] = callees;
  if (!symbol || callees.length > MAX_CALLEES) return call;
  if (callees.length > 1 && callees.some((each) => each.behaviour || each.isNoReturn)) return call;
  const direct = { ...call, symbol };
  memoized(rivals, direct, () => callees);
  return direct;
}

export function rivalsOf(call: Call): readonly FunctionSymbol[] {
  return rivals.get(call) ?? NONE;
}

/** Pointers and what they point at are not told apart, as the types of a call that compiles leave one reading. */
function valuesOf(written: Expression, steps: number): Values {
  const node = withoutCasts(written);
  if (steps > MAX_STEPS) return undefined;
  switch (node.kind) {
    case 'function':
      return [node.symbol];
    case 'address':
    case 'dereference':
      return valuesOf(node.operand, steps + 1);
    case 'member':
      return partsOf(valuesOf(node.object, steps + 1), (slot) => slot === node.field, steps);
    case 'index': {
      const { constant } = node.index;
      const isChosen = (slot: unknown): boolean => constant === undefined || slot === Number(constant);
      return node.base.type.kind === 'array' ? partsOf(valuesOf(node.base, steps + 1), isChosen, steps) : undefined;
    }
    case 'variable': {
      const { variable } = node;
      if (variable.initializer && innermostElement(variable.type).isConst) return unfolded(variable.initializer, steps);
      const value = variable.type.kind === 'pointer' ? onlyValueOf(variable, localUsesOf(variable, node)) : undefined;
      return value && valuesOf(value, steps + 1);
    }
    default:
      return undefined;
  }
}

function partsOf(tables: Values, isChosen: (slot: unknown) => boolean, steps: number): Values {
  const parts = tables?.flatMap((table) => {
    if (table.kind !== 'list-initializer' || table.isUncertain) return [undefined];
    const chosen = table.entries.filter(({ slot, rangeEnd }) => rangeEnd !== undefined || isChosen(slot));
    return chosen.map(({ initializer }) => unfolded(initializer, steps));
  });
  return parts?.every((part) => part !== undefined) ? parts.flat() : undefined;
}

/** A null entry is not called. */
function unfolded(initializer: Initializer, steps: number): Values {
  const isList = initializer.kind === 'list-initializer' && initializer.type.kind !== 'pointer';
  const value = isList ? undefined : scalarValueOf(initializer);
  if (!value) return [initializer];
  return withoutCasts(value).constant === 0n ? NONE : valuesOf(value, steps + 1);
}
