// A local array that a loop fills with characters, none of which is meant to end the text, and that is read as a string:
//   for (i = 0; i < strlen(in); i++) out[i] = toupper(in[i]);
//   puts(out);
// Flow analysis takes any write at an unknown index for a possible terminator.

import {
  accessOf,
  ancestors,
  armsOf,
  boundsOf,
  calleeName,
  definitionOf,
  enclosing,
  formatOf,
  isCharacter,
  isCharacterLiteral,
  measuredString,
  sameExpression,
  siteOf,
  storeTo,
  withoutCasts,
  withoutStep,
  type Assignment,
  type Call,
  type Expression,
  type RuleContext,
  type Variable,
  type VariableUse,
} from '../../../src/rule-api.js';

/** What the function does with the array. Any other use may store the terminator. */
interface Uses {
  readonly stores: Assignment[];
  readonly reads: { readonly call: Call; readonly use: VariableUse }[];
}

export function checkBuiltText(variable: Variable, context: RuleContext): void {
  const { type, storage, initializer, name } = variable;
  if (storage !== 'automatic' || initializer || type.kind !== 'array' || !isCharacter(type.element)) return;
  const uses: Uses = { stores: [], reads: [] };
  if (!gather(variable, uses, context)) return;
  const { stores, reads } = uses;
  const filling = stores.find((store) => enclosing(store, 'loop'));
  const read = filling && reads.find(({ use }) => siteOf(use.first).start > siteOf(filling.last).start);
  if (!read || !stores.every((store) => storesText(store, context))) return;
  context.report({
    at: read.use,
    message: `\`${calleeName(read.call)}\` reads \`${name}\` as a string, but nothing stores its terminating NUL`,
    label: 'the read runs past the text',
    notes: [{ at: filling, message: 'this stores only the characters' }],
    help: "store `'\\0'` behind the last character, and leave room for it",
  });
}

/** Follows the array, and each local that starts out as a cursor into it. False if some use is not understood. */
function gather(variable: Variable, uses: Uses, context: RuleContext): boolean {
  if (context.function?.skippedNames.has(variable.name)) return false;
  return context.usesOf(variable).every((use) => {
    const stepped = use.parent?.kind === 'update' ? use.parent : use;
    const { parent } = stepped;
    if (parent?.kind === 'sizeof' || parent?.kind === 'expression-statement') return true;
    if (parent?.kind === 'index' || parent?.kind === 'dereference') {
      const store = storeTo(parent);
      if (store) return uses.stores.push(store) > 0;
      return accessOf(parent) === 'read';
    }
    if (parent?.kind === 'call')
      return isReadAsString(use, parent, context) && uses.reads.push({ call: parent, use }) > 0;
    const cursor = parent?.kind === 'value-initializer' ? parent.parent : undefined;
    return (
      cursor?.kind === 'variable-declaration' &&
      variable.type.kind === 'array' &&
      gather(cursor.variable, uses, context)
    );
  });
}

function isReadAsString(use: Expression, call: Call, context: RuleContext): boolean {
  const behaviour = call.symbol?.behaviour;
  if (!behaviour) return false;
  const buffer = behaviour.buffers.find(({ argument }) => call.arguments[argument] === use);
  if (buffer) return buffer.isString === true && buffer.access !== 'write' && buffer.size.length === 0;
  const conversions = behaviour.format?.style === 'printf' ? formatOf(call, behaviour, context)?.conversions : [];
  return (conversions ?? []).some(
    ({ argument, letter, hasPrecision }) => argument === use && letter === 's' && !hasPrecision,
  );
}

function storesText({ target, value, operator }: Assignment, context: RuleContext): boolean {
  return !operator && (isMeantAsText(value) ?? runsOverText(target, context));
}

/** Undefined where the value alone does not tell. */
function isMeantAsText(given: Expression): boolean | undefined {
  const value = withoutCasts(given);
  if (value.constant !== undefined) return value.constant !== 0n;
  if (value.kind === 'conditional') {
    const sides = armsOf(value).map(isMeantAsText);
    return sides.includes(false) ? false : sides.includes(undefined) ? undefined : true;
  }
  // `'0' + digit`
  const terms = value.kind === 'binary' && value.operator === '+' ? [value.left, value.right] : [];
  return terms.some((term) => isCharacterLiteral(term) && term.constant !== 0n) || undefined;
}

/** The element is picked by a counter that stops short of a string's terminator. */
function runsOverText(target: Expression, context: RuleContext): boolean {
  if (target.kind !== 'index') return false;
  const index = withoutStep(target.index);
  return [...ancestors(target)].some((loop) => {
    const bounds = loop.kind === 'loop' && loop.condition ? boundsOf(loop.condition) : [];
    return bounds.some(
      ({ counter, operator, limit }) =>
        operator === '<' &&
        sameExpression(counter, index) &&
        measuredString(withoutCasts(definitionOf(limit, context)), context) !== undefined,
    );
  });
}
