// How the methods of a class, as far as their bodies are in sight, use a member that a constructor leaves unset.

import {
  accessOf,
  Attached,
  effectsOf,
  enclosingFunction,
  isBoolean,
  pointeeOf,
  recordOf,
  withoutReference,
  type Field,
  type FunctionDefinition,
  type FunctionSymbol,
  type Member,
  type MemberEffects,
  type RecordInfo,
} from '../../src/rule-api.js';

const knownReads = new Attached<RecordInfo, ReadonlyMap<Field, Member>>();

/**
 * For each member, a read that may meet it unset, in the methods whose bodies are in sight. A step of a longer
 * operation leans on the steps before it:
 *
 *     void run() { start(); work(); stop(); }
 */
export function readsIn(record: RecordInfo): ReadonlyMap<Field, Member> {
  const known = knownReads.get(record);
  if (known) return known;
  const effects = record.methods.flatMap(({ definition, method }) =>
    definition && method?.role !== 'constructor' ? effectsOf(definition, record) : [],
  );
  const isStep = (read: Member): boolean =>
    !enclosingFunction(read)?.symbol?.method?.isConst && effects.some(({ coveredReads }) => coveredReads.has(read));
  const reads = effects.flatMap(({ firstReads }) => [...firstReads]).filter(([, read]) => !isStep(read));
  const first = new Map(reads.toReversed());
  knownReads.set(record, first);
  return first;
}

/** No test makes a read safe if nothing in the class, all of it in sight, ever sets the member. */
export function readOfNeverSet(field: Field): Member | undefined {
  const { owner } = field;
  const reads: Member[] = [];
  for (const { definition, method } of owner.methods) {
    if (method?.isDefaulted || method?.isDeleted) continue;
    if (!definition || definition.memberInitializers.some((listed) => listed.field === field)) return undefined;
    const { maySetAnything, mayBeSet, coveredReads } = effectsOf(definition, owner);
    if (maySetAnything || mayBeSet.has(field)) return undefined;
    reads.push(...coveredReads);
  }
  return reads.find((read) => read.field === field);
}

/** Unlike a one-line setter, which users may or may not call, it may be the step that readies the object. */
export function maySetUp({ symbol, body }: FunctionDefinition): boolean {
  return (
    symbol?.method?.role === 'ordinary' &&
    (body.statements.length > 1 || body.statements[0]?.kind !== 'expression-statement')
  );
}

/** `if (value > highest) highest = value;` needs the member to be set already, so it does not ready it. */
export function readiedBy({ mayBeSet, firstReads }: MemberEffects): ReadonlySet<Field> {
  return new Set([...mayBeSet].filter((field) => !firstReads.has(field)));
}

/** The members that each such method sets, of the methods that set this one. */
export function setupsOf(field: Field): ReadonlySet<Field>[] {
  return field.owner.methods
    .flatMap(({ definition }) =>
      definition && maySetUp(definition) ? readiedBy(effectsOf(definition, field.owner)) : [],
    )
    .filter((fields) => fields.has(field));
}

function copies({ type, method }: FunctionSymbol): boolean {
  const [first] = type.parameters ?? [];
  return first !== undefined && recordOf(pointeeOf(first) ?? withoutReference(first)) === method?.owner;
}

export function isSetByAnotherConstructor(field: Field): boolean {
  return field.owner.methods.some((symbol) => {
    const definition = symbol.method?.role === 'constructor' && !copies(symbol) ? symbol.definition : undefined;
    if (!definition) return false;
    const isListed = definition.memberInitializers.some((listed) => listed.field === field);
    return isListed || effectsOf(definition, field.owner).mayBeSet.has(field);
  });
}

/** No setup step can be counted on to come before a constructor or the destructor. */
export function isAlwaysReached(read: Member): boolean {
  return enclosingFunction(read)?.symbol?.method?.role !== 'ordinary';
}

/** A flag, a test for zero or null, or a counter: it asks what has happened so far, so its first value matters. */
export function leansOnFirstValue(field: Field, read: Member | undefined): boolean {
  if (isBoolean(field.type) || !read) return isBoolean(field.type);
  const { parent } = read;
  if (parent?.kind === 'binary') return ['==', '!='].includes(parent.operator) && parent.right.constant === 0n;
  const isTest =
    parent?.kind === 'if' || parent?.kind === 'logical' || (parent?.kind === 'unary' && parent.operator === '!');
  return isTest || accessOf(read) === 'update';
}
