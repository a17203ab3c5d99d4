// A member initializer that reads a member which is initialized after it.

import {
  accessOf,
  constructorsOf,
  descendants,
  hasTrivialDefaultConstruction,
  hasVtable,
  isDeferred,
  isOwnObject,
  isScalar,
  type Field,
  type Initializer,
  type Member,
  type Node,
  type RecordInfo,
  type Rule,
  type RuleContext,
} from '../../../src/rule-api.js';
import { isOwnMember, memberEffectsOf } from './member-effects.js';

interface EarlyRead {
  readonly field: Field;
  readonly at: Node;
  /** The read inside a method that the initializer calls. */
  readonly inner: Member | undefined;
}

/** As a functor is: there is nothing in it to read. */
function isEmpty(record: RecordInfo): boolean {
  const isKnown = record.isComplete && record.libraryName === undefined && record.bases.length === 0;
  return isKnown && record.fields.length === 0 && !hasVtable(record);
}

function isRead(member: Member, { type }: Field): boolean {
  const access = accessOf(member);
  if (type.kind === 'record' && isEmpty(type.record)) return false;
  if (type.kind === 'reference') return access !== 'none';
  // A method of plain storage, such as `std::array::data`, may only take an address.
  if (access === 'call')
    return type.kind === 'record' && !hasTrivialDefaultConstruction(type) && !ignoresObject(member);
  return access === 'read' || access === 'update';
}

/** A method that is known to read nothing, such as one that returns the address of a member. */
function ignoresObject({ parent, type }: Member): boolean {
  const symbol = parent?.kind === 'member' && parent.parent?.kind === 'call' ? parent.parent.symbol : undefined;
  if (symbol?.method?.isStatic) return true;
  const definition = symbol?.method?.isVirtual ? undefined : symbol?.definition;
  if (!definition || type.kind !== 'record') return false;
  return descendants(definition, 'member').every(
    (inner) => isOwnMember(inner) && ['escape', 'none'].includes(accessOf(inner)),
  );
}

function readsIn(initializer: Initializer, record: RecordInfo): EarlyRead[] {
  return descendants(initializer, 'member').flatMap((member): EarlyRead[] => {
    const { field, parent } = member;
    if (!isOwnObject(member.object) || isDeferred(member)) return [];
    if (field) return isRead(member, field) ? [{ field, at: member, inner: undefined }] : [];
    const reads = parent?.kind === 'call' ? [...memberEffectsOf(parent, record).firstReads] : [];
    const inside = reads.filter(([, read]) => !descendants(initializer, 'member').includes(read));
    return inside.map(([read, inner]) => ({ field: read, at: parent ?? member, inner }));
  });
}

/** `a_(parse(text, &b_))` gives `b_` a value ahead of its turn. */
function maySetEarly(field: Field, earlier: readonly Initializer[], record: RecordInfo): boolean {
  if (!isScalar(field.type) && !hasTrivialDefaultConstruction(field.type)) return false;
  return earlier.some((initializer) => {
    const parts = [...descendants(initializer, 'call'), ...descendants(initializer, 'assignment')];
    return parts
      .map((part) => memberEffectsOf(part, record))
      .some(({ mayBeSet, unseen }) => mayBeSet.has(field) || unseen.size > 0);
  });
}

/** `target` is absent for a base class, which comes before every member. */
function check(
  target: Field | undefined,
  initializer: Initializer,
  earlier: readonly Initializer[],
  record: RecordInfo,
  context: RuleContext,
): void {
  if (record.keyword === 'union' || (target && target.owner !== record)) return;
  const isLater = ({ field }: EarlyRead): boolean => field.owner === record && field.index >= (target?.index ?? 0);
  const read = readsIn(initializer, record).find((it) => isLater(it) && !maySetEarly(it.field, earlier, record));
  if (!read) return;
  const name = `\`${read.field.name}\``;
  const subject = target ? `\`${target.name}\`` : 'the base class';
  const isSelf = read.field === target;
  context.report({
    at: read.at,
    message: isSelf
      ? `${name} is initialized from itself`
      : `${subject} is initialized from ${name}, which is initialized later`,
    label: `${name} has no value yet`,
    notes: [
      ...(read.inner ? [{ at: read.inner, message: `the call reads ${name} here` }] : []),
      ...(target && !isSelf
        ? [{ at: target.at, message: `${subject} is declared first, so it is initialized first` }]
        : []),
      { at: read.field.at, message: `${name} is declared here` },
    ],
    help:
      target && !isSelf
        ? `declare ${name} before ${subject}, or use the constructor's parameter`
        : "use the constructor's parameter",
  });
}

/** Its default member initializer never runs. */
function isAlwaysListed(field: Field): boolean {
  const constructors = constructorsOf(field.owner).filter(({ method }) => !method?.isDeleted);
  return (
    constructors.length > 0 &&
    constructors.every(({ definition }) => definition?.memberInitializers.some((listed) => listed.field === field))
  );
}

export const memberInitOrder: Rule = {
  id: 'member-init-order',
  level: 'error',
  cwe: [457, 665],
  cert: ['OOP53-CPP', 'EXP53-CPP'],
  docs: {
    summary: 'A member initializer reads a member that is declared later',
    problem:
      'Members are initialized in the order of their declarations, whatever the order of the list. The rule reports ' +
      'a member initializer, a default member initializer or the arguments of a base class that read a member whose ' +
      'turn has not come, directly or through a method.',
    examples: {
      language: 'c++',
      wrong:
        'struct Range {\n    int end;\n    int start;\n    Range(int from, int size) : start(from), end(start + size) {}\n};\n',
      right:
        'struct Range {\n    int start;\n    int end;\n    Range(int from, int size) : start(from), end(start + size) {}\n};\n',
    },
    reason: 'The member that is read holds garbage, or is an object whose constructor has not run.',
    exceptions: [
      {
        when: "The initializer takes a later member's address, or binds a reference to it.",
        code: 'struct Reader { char *next; char buffer[8]; Reader() : next(buffer), buffer{} {} };',
      },
      {
        when: 'The later member is used inside `sizeof` or a lambda.',
        code: 'struct Reader { int size; long value; Reader() : size(sizeof value), value(0) {} };',
      },
      {
        when: 'The list is merely out of order.',
        code: 'struct Point { int x, y; Point() : y(0), x(0) {} };',
      },
    ],
    equivalents: { gcc: '-Wuninitialized, -Wreorder', cppcheck: 'initializerList, selfInitialization' },
  },
  visitors: {
    'function-definition'({ symbol, memberInitializers }, context) {
      const record = symbol?.method?.owner;
      if (!record) return;
      for (const { field, initializer } of memberInitializers) {
        const earlier = memberInitializers.flatMap((other) =>
          (other.field?.index ?? -1) <= (field?.index ?? -1) ? other.initializer : [],
        );
        check(field, initializer, earlier, record, context);
      }
    },
    'field-declaration'({ field }, context) {
      if (!field.initializer || isAlwaysListed(field)) return;
      const { owner, index, initializer } = field;
      const earlier = owner.fields.slice(0, index + 1).flatMap((other) => other.initializer ?? []);
      check(field, initializer, earlier, owner, context);
    },
  },
};
