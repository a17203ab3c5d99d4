// A constructor that forgets a member. Its readers and the constructor's helpers may stand in other files.

import {
  accessOf,
  effectsOf,
  fieldKey,
  isOwnObject,
  isScalar,
  recordKey,
  recordOf,
  withBases,
  type Field,
  type FunctionDefinition,
  type FunctionSymbol,
  type Member,
  type MemberEffects,
  type Question,
  type RecordInfo,
  type Report,
  type Rule,
  type RuleContext,
} from '../../src/rule-api.js';
import {
  isAlwaysReached,
  isSetByAnotherConstructor,
  leansOnFirstValue,
  maySetUp,
  readiedBy,
  readOfNeverSet,
  readsIn,
  setupsOf,
} from './class-usage.js';

const ID = 'uninitialized-member';

/** What files tell each other. */
const FACTS = {
  read: (field: Field): string => `${ID} read ${fieldKey(field)}`,
  setFromOutside: (field: Field): string => `${ID} outside ${fieldKey(field)}`,
  setUpLater: (field: Field): string => `${ID} later ${fieldKey(field)}`,
  /** Every member that the method may set is stated. */
  isKnown: ({ linkName }: FunctionSymbol): string => `${ID} known ${linkName ?? ''}`,
  sets: ({ linkName }: FunctionSymbol, field: Field): string => `${ID} sets ${linkName ?? ''} ${field.name}`,
};

function stated(statement: string, expected: boolean): Question {
  return { kind: 'stated', statement, expected };
}

function needsValue(field: Field): boolean {
  const isPlain = isScalar(field.type) && !field.isUnnamed && !field.isMutable && !field.initializer;
  return isPlain && field.owner.keyword !== 'union' && field.owner.methods.length > 0;
}

function stateEffects(symbol: FunctionSymbol, effects: MemberEffects, context: RuleContext): void {
  for (const field of effects.firstReads.keys()) {
    if (needsValue(field) && symbol.method && readsIn(symbol.method.owner).has(field)) context.state(FACTS.read(field));
  }
  if (symbol.definition && maySetUp(symbol.definition)) {
    for (const field of readiedBy(effects)) if (needsValue(field)) context.state(FACTS.setUpLater(field));
  }
  const isKnown = !effects.maySetAnything && !effects.callsVirtual && effects.unseen.size === 0;
  if (!isKnown || symbol.linkName === undefined || symbol.method?.isConst) return;
  context.state(FACTS.isKnown(symbol));
  for (const field of effects.mayBeSet) if (needsValue(field)) context.state(FACTS.sets(symbol, field));
}

function delegates({ memberInitializers }: FunctionDefinition, record: RecordInfo): boolean {
  const hasUnknownBase = record.bases.some(({ type }) => type.kind !== 'record');
  return memberInitializers.some(({ field, initializer: { type } }) => {
    const target = recordOf(type);
    return !field && (target ? recordKey(target) === recordKey(record) : !hasUnknownBase);
  });
}

/** A class with its own `operator new` may get zeroed memory from it. */
function allocatesItself(record: RecordInfo): boolean {
  return withBases(record).some(({ methods }) => methods.some(({ name }) => name.startsWith('operator new')));
}

/** Many classes are readied by a second step, such as `open` or `parse`. Nothing if this member is left to one. */
function unlessSetUpLater(field: Field, read: Member | undefined, unset: readonly Field[]): Question[] | undefined {
  if ((read && isAlwaysReached(read)) || isSetByAnotherConstructor(field)) return [];
  const setups = setupsOf(field);
  const isSetWithOthers = setups.some((fields) => unset.some((other) => other !== field && fields.has(other)));
  if (leansOnFirstValue(field, read) && !isSetWithOthers) return [];
  return setups.length === 0 ? [stated(FACTS.setUpLater(field), false)] : undefined;
}

function checkConstructor(
  definition: FunctionDefinition,
  record: RecordInfo,
  effects: MemberEffects,
  context: RuleContext,
): void {
  if (effects.maySetAnything || !record.isComplete || delegates(definition, record) || allocatesItself(record)) return;
  const listed = definition.memberInitializers.flatMap(({ field }) => field ?? []);
  const set = new Set([...listed, ...effects.mayBeSet]);
  const unset = record.fields.filter((field) => needsValue(field) && !set.has(field));
  if (unset.length === 0 || ![...set].some(({ owner }) => owner === record)) return;

  const reads = readsIn(record);
  for (const field of unset) {
    const read = effects.firstReads.get(field) ?? reads.get(field) ?? readOfNeverSet(field);
    const noSetup = unlessSetUpLater(field, read, unset);
    if (!noSetup) continue;
    const provided = [...effects.unseen].flatMap((helper) => [
      stated(FACTS.isKnown(helper), true),
      stated(FACTS.sets(helper, field), false),
    ]);
    provided.push(...noSetup, stated(FACTS.setFromOutside(field), false));
    if (!read) provided.push(stated(FACTS.read(field), true));
    context.report({ at: definition.nameAt ?? definition, ...wording(field, read), provided });
  }
}

function wording(field: Field, read: Member | undefined): Omit<Report, 'at'> {
  const name = `\`${field.name}\``;
  return {
    message: `this constructor leaves ${name} unset, and \`${field.owner.name}\` reads it`,
    notes: [
      { at: field.at, message: `${name} has no default value` },
      ...(read ? [{ at: read, message: `${name} is read here` }] : []),
    ],
    help: `add ${name} to the initializer list, or give it a value where it is declared`,
  };
}

/** A factory, a friend or a derived class may finish what the constructor began. */
function isSetFromOutside(member: Member, field: Field, context: RuleContext): boolean {
  const method = context.function?.symbol?.method;
  const isInside = method?.owner === field.owner && !method.isStatic;
  // A move constructor also writes to the object that it is given.
  const isOwnState = isOwnObject(member.object)
    ? isInside || !method
    : isInside && member.object.kind === 'variable' && member.object.variable.storage === 'parameter';
  return !isOwnState && ['write', 'escape'].includes(accessOf(member));
}

export const uninitializedMember: Rule = {
  id: ID,
  level: 'warning',
  cwe: [457, 665],
  cert: ['EXP53-CPP'],
  docs: {
    summary: 'A constructor sets other members but leaves one unset that the class reads',
    problem:
      'A constructor gives values to some members and none to a number, enum or pointer that a method reads without ' +
      'writing it first. The constructor, its helpers and the reader may stand in different files. Where several ' +
      'members are forgotten, the finding names the first.',
    examples: {
      language: 'c++',
      wrong:
        'class Quota {\npublic:\n    explicit Quota(int limit) : limit_(limit) {}\n' +
        '    bool isSpent() const { return used_ >= limit_; }\n\nprivate:\n    int limit_;\n    int used_;\n};\n',
      right:
        'class Quota {\npublic:\n    explicit Quota(int limit) : limit_(limit) {}\n' +
        '    bool isSpent() const { return used_ >= limit_; }\n\nprivate:\n    int limit_;\n    int used_ = 0;\n};\n',
    },
    reason: 'The member holds whatever was in memory, so the object behaves differently from run to run.',
    exceptions: [
      'Default member initializers, delegating and defaulted constructors, and constructors that set nothing.',
      'A member that a method called by the constructor may set, and a constructor that hands out `this`.',
      'Arrays, unions and `mutable` members, and classes with their own `operator new`.',
      'A member that is set somewhere, and read only after a test of another member, as in `if (has_value_) use(value_);`.',
      'A read in a non-`const` method that another method calls after setting the member, or under such a test.',
      'A member that is set, before it is read there, by a method longer than a one-line setter, which may be a setup step. It is still reported ' +
        'if another constructor sets it, if the destructor reads it, or if it is a flag, a counter or a tested pointer ' +
        'that the method sets without other forgotten members.',
      'A member that code outside the class, or a derived class, sets.',
      'Known false alarm: a flag or counter that a setup method always sets first, and a class whose only object is static.',
    ],
    equivalents: { clangTidy: 'cppcoreguidelines-pro-type-member-init', cppcheck: 'uninitMemberVar' },
  },
  visitors: {
    'function-definition'(definition, context) {
      const { symbol } = definition;
      const method = symbol?.method;
      if (!symbol || !method || method.isStatic) return;
      const effects = effectsOf(definition, method.owner);
      if (method.role === 'constructor') checkConstructor(definition, method.owner, effects, context);
      else stateEffects(symbol, effects, context);
    },
    member(member, context) {
      const { field } = member;
      if (context.language === 'c++' && field && needsValue(field) && isSetFromOutside(member, field, context))
        context.state(FACTS.setFromOutside(field));
    },
  },
};
