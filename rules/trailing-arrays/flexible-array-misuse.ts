// A struct with a flexible array member that is treated as if `sizeof` covered all of it.

import {
  allocationSizesOf,
  bufferUseOf,
  calleeTypeOf,
  closedObjectOf,
  declaredBy,
  descendants,
  describeExpression,
  describeType,
  elementAccessOf,
  enclosing,
  factorsOf,
  innermostElement,
  isFollowed,
  isUnsizedArray,
  pointerBehind,
  sameExpression,
  sameType,
  someNode,
  storeTo,
  trailingArrayOf,
  type Assignment,
  type Expression,
  type Extent,
  type Field,
  type Initializer,
  type Member,
  type Report,
  type Rule,
  type RuleContext,
  type Type,
  type Variable,
} from '../../src/rule-api.js';

function flexibleTailOf(type: Type): Field | undefined {
  const tail = trailingArrayOf(type);
  return tail && isUnsizedArray(tail.type) ? tail : undefined;
}

function declarationNote(tail: Field): NonNullable<Report['notes']> {
  return [{ at: tail.at, message: `\`${tail.name}\` is a flexible member, which \`sizeof\` leaves out` }];
}

/** A call's result was cut short, and reported, where it was returned. */
function reportCopy(value: Expression, verb: string, at: Extent, context: RuleContext): void {
  const tail = value.kind === 'call' ? undefined : flexibleTailOf(value.type);
  if (!tail || enclosing(value, 'sizeof')) return;
  context.report({
    at,
    message: `\`${describeType(value.type)}\` is ${verb} by value, which leaves the elements of \`${tail.name}\` behind`,
    notes: declarationNote(tail),
    help: 'use a pointer, or copy the struct and its elements with `memcpy` into memory that has room for both',
  });
}

/** `*p = (struct packet){ .length = n }` and `*p = header` set the fixed part from an object that is no more than that. */
function isBareHeader(value: Expression): boolean {
  if (value.kind === 'member') return (value.field && isFollowed(value.field)) || isBareHeader(value.object);
  return (
    value.kind === 'temporary' ||
    (value.kind === 'variable' && value.variable.type.kind !== 'reference' && !hasElements(value.variable.initializer))
  );
}

/** `struct entry old = *entry; release(old.value);` keeps the fixed part, and wants no more. */
function isHeaderSnapshot(variable: Variable | undefined, context: RuleContext): boolean {
  if (variable?.storage !== 'automatic') return false;
  const uses = context.usesOf(variable).filter((use) => !storeTo(use));
  return (
    uses.length > 0 &&
    uses.every(({ parent }) => {
      if (parent?.kind === 'sizeof') return true;
      const member =
        parent?.kind === 'address' && parent.parent?.kind === 'dereference' ? parent.parent.parent : parent;
      return (
        member?.kind === 'member' && !!member.field && !isUnsizedArray(member.type) && !flexibleTailOf(member.type)
      );
    })
  );
}

/** `*to = *from; memcpy(to->data, from->data, n);` */
function copiesElementsToo(target: Expression, context: RuleContext): boolean {
  const tail = flexibleTailOf(target.type);
  const isFilled = (member: Member): boolean => {
    const element = elementAccessOf(member);
    return !element?.parent || element.parent.kind === 'member' || storeTo(element) !== undefined;
  };
  const members = context.function ? descendants(context.function.body, 'member') : [];
  return members.some(
    (member) =>
      member.field === tail &&
      [member.object, closedObjectOf(member)].some((object) => object && sameExpression(object, target)) &&
      isFilled(member),
  );
}

/** GNU C lets a static object's initializer give the flexible member elements. */
function hasElements(initializer: Initializer | undefined): boolean {
  if (initializer?.kind !== 'list-initializer') return false;
  const tail = flexibleTailOf(initializer.type);
  return (
    initializer.isUncertain ||
    initializer.entries.some(
      (entry) => entry.slot === tail || (entry.initializer.type.kind === 'record' && hasElements(entry.initializer)),
    )
  );
}

/** An object that has room for the fixed part alone. */
interface Bare {
  readonly identity: Variable | Expression;
  readonly note: { at: Extent; message: string };
}

function bareVariable(variable: Variable, tail: Field): Bare | undefined {
  const { type, initializer, name, at } = variable;
  // A copy is reported where it is made.
  if (flexibleTailOf(type) !== tail || initializer?.kind === 'value-initializer') return undefined;
  if (!variable.isDefined || variable.attributes.includes('section') || hasElements(initializer)) return undefined;
  return { identity: variable, note: { at, message: `\`${name}\` has no room for any element` } };
}

function bareAllocation(origin: Expression, isElement: boolean, tail: Field, context: RuleContext): Bare | undefined {
  const note = { at: origin, message: 'this allocates no room for any element' };
  if (origin.kind === 'new') {
    const isPlain =
      origin.placement.length === 0 && !tail.owner.methods.some(({ name }) => name.startsWith('operator'));
    return isPlain && flexibleTailOf(origin.allocated) === tail ? { identity: origin, note } : undefined;
  }
  const sizes = origin.kind === 'call' ? allocationSizesOf(origin, context) : undefined;
  const factors = (sizes ?? []).flatMap((size) => factorsOf(size, context)).filter(({ constant }) => constant !== 1n);
  const isHeader = (factor: Expression): boolean =>
    factor.kind === 'sizeof' && flexibleTailOf(factor.measured) === tail;
  return factors.some(isHeader) && (factors.length === 1 || isElement) ? { identity: origin, note } : undefined;
}

function bareObjectOf(member: Member, tail: Field, context: RuleContext): Bare | undefined {
  const object = closedObjectOf(member);
  if (object?.kind === 'variable') return bareVariable(object.variable, tail);
  const pointer = pointerBehind(object);
  const pointee = pointer && context.flow.pointeeOf(pointer);
  if (pointee?.variable) return bareVariable(pointee.variable, tail);
  return pointee?.origin && bareAllocation(pointee.origin, object?.kind === 'index', tail, context);
}

function elementUseOf(member: Member, context: RuleContext): Expression | undefined {
  return elementAccessOf(member) ?? (bufferUseOf(member, context) && member);
}

/** The struct is copied into this variable somewhere in the file, and that is reported. */
function receivesCopy(variable: Variable, context: RuleContext): boolean {
  const isCopy = (store: Assignment | undefined): boolean => store !== undefined && !isBareHeader(store.value);
  if (variable.storage !== 'parameter') return context.usesOf(variable).map(storeTo).some(isCopy);
  const symbol = context.function?.symbol;
  return context
    .declarations()
    .some((declaration) => someNode(declaration, (node) => node.kind === 'call' && node.symbol === symbol));
}

function checkUse(member: Member, tail: Field, context: RuleContext): void {
  const use = elementUseOf(member, context);
  const bare = use && bareObjectOf(member, tail, context);
  if (!use || !bare || !context.function || ('storage' in bare.identity && receivesCopy(bare.identity, context)))
    return;
  const first = descendants(context.function.body, 'member').find(
    (other) =>
      other.field === tail &&
      elementUseOf(other, context) &&
      context.flow.isReachable(other) &&
      bareObjectOf(other, tail, context)?.identity === bare.identity,
  );
  if (first !== member) return;
  context.report({
    at: use,
    message: `\`${describeExpression(member)}\` is a flexible member with no elements here`,
    notes: [bare.note],
    help: `allocate the struct with \`sizeof *p + count * sizeof p->${tail.name}[0]\` bytes`,
  });
}

function checkArray(name: string, type: Type, at: Extent, context: RuleContext): void {
  // `T a[1]` is one object, and a trailing `T a[]` only marks where the first of a run of records starts.
  if (type.kind !== 'array' || type.alias !== undefined || isUnsizedArray(type) || (type.length ?? Infinity) <= 1)
    return;
  const element = innermostElement(type);
  const tail = flexibleTailOf(element);
  if (!tail) return;
  context.report({
    at,
    message: `\`${name}\` is an array of \`${describeType(element)}\`, so each element's \`${tail.name}\` overlaps the next element`,
    notes: declarationNote(tail),
    help: `use an array of pointers, or give \`${tail.name}\` a fixed length`,
  });
}

/** `struct { struct packet head; char room[64]; }` */
function isBackingStorage(next: Field, tail: Field): boolean {
  const type = tail.type.kind === 'array' ? tail.type.element : tail.type;
  return ['array', 'record', 'unknown'].includes(next.type.kind) || (sameType(next.type, type) && !isFollowed(next));
}

/** A struct of another file may be embedded where its elements are never used, and a packed one may head a message. */
function isPlainlyMisplaced(field: Field): boolean {
  const tail = flexibleTailOf(field.type);
  return tail
    ? tail.at.first.file === field.at.first.file && !field.owner.isPacked && !tail.owner.isPacked
    : isUnsizedArray(field.type);
}

/** The `inner` of `outer.inner.data`, if a member follows it. */
function followedHolderOf({ object }: Member): Field | undefined {
  if (object.kind !== 'member' || !object.field) return undefined;
  return isFollowed(object.field) ? object.field : followedHolderOf(object);
}

function checkPosition(field: Field, context: RuleContext): void {
  const next = isFollowed(field) ? field.owner.fields[field.index + 1] : undefined;
  const tail = next && (isUnsizedArray(field.type) ? field : flexibleTailOf(field.type));
  if (!next || !tail || field.initializer || (tail !== field && isBackingStorage(next, tail))) return;
  context.report({
    at: field.at,
    message:
      tail === field
        ? `the flexible member \`${field.name}\` is not the last member`
        : `\`${field.name}\` ends in the flexible member \`${tail.name}\`, but is not the last member`,
    notes: [
      ...(tail === field ? [] : declarationNote(tail)),
      { at: next.at, message: 'its elements overlap this member' },
    ],
    help: `move \`${field.name}\` to the end of the struct`,
  });
}

export const flexibleArrayMisuse: Rule = {
  id: 'flexible-array-misuse',
  level: 'error',
  cwe: [787, 131],
  cert: ['MEM33-C'],
  yieldsTo: ['zero-length-array', 'alloc-size-mismatch'],
  docs: {
    summary: 'A struct with a flexible member that is copied, or that has no room for its elements',
    problem:
      'A struct that ends in `T a[]` is returned, passed or assigned by value; or its elements are used in a variable or an allocation that has no room for them; ' +
      'or it is the element of an array; or other members follow the flexible one.',
    examples: {
      language: 'c',
      wrong:
        'struct packet {\n    unsigned length;\n    char data[];\n};\n\nvoid copy(struct packet *to, const struct packet *from)\n{\n    *to = *from;\n}\n',
      right:
        '#include <string.h>\n\nstruct packet {\n    unsigned length;\n    char data[];\n};\n\nvoid copy(struct packet *to, const struct packet *from)\n{\n    memcpy(to, from, sizeof *from + from->length);\n}\n',
    },
    reason:
      'The size of the struct leaves the flexible member out. A copy drops its elements, and an object of that size has none, so using one reads or writes what lies behind it.',
    exceptions: [
      {
        when: 'A union, or the member that follows, gives the elements room.',
        code: `
struct text { int length; char data[]; };
union { struct text text; char room[64]; } buffer;
void mark(void) { buffer.text.data[3] = 'x'; }`,
      },
      {
        when: "A static object's initializer gives the member elements.",
        code: `
struct list { int count; int items[]; };
static struct list primes = { 3, { 2, 3, 5 } };
int second(void) { return primes.items[1]; }`,
      },
      {
        when: 'Only the fixed part is set.',
        code: `
struct text { int length; char data[]; };
void clear(struct text *text) { *text = (struct text){ .length = 0 }; }`,
      },
      {
        when: 'Only the fixed members of a local copy are used.',
        code: `
struct text { int length; char data[]; };
int length_of(const struct text *text) { struct text head = *text; return head.length; }`,
      },
    ],
    equivalents: { gcc: '-Wflex-array-member-not-at-end, -Wpedantic' },
  },
  visitors: {
    return({ value }, context) {
      if (value && context.function?.result.kind === 'record') reportCopy(value, 'returned', value, context);
    },
    call(call, context) {
      call.arguments.forEach((argument, index) => {
        if (argument.type.kind !== 'record') return;
        // An undeclared callee may be a macro, or take a reference.
        const parameter = calleeTypeOf(call)?.parameters?.[index];
        if (parameter?.kind === 'record') reportCopy(argument, 'passed', argument, context);
      });
    },
    assignment(assignment, context) {
      const { target, value } = assignment;
      if (!flexibleTailOf(target.type) || isBareHeader(value)) return;
      const isEnough =
        target.kind === 'variable' ? isHeaderSnapshot(target.variable, context) : copiesElementsToo(target, context);
      if (!isEnough) reportCopy(value, 'assigned', assignment, context);
    },
    'value-initializer'({ type, value, parent }, context) {
      if (!flexibleTailOf(type) || isBareHeader(value)) return;
      const variable = declaredBy(parent);
      if (!isHeaderSnapshot(variable, context)) reportCopy(value, 'copied', value, context);
    },
    member(member, context) {
      if (!member.field || !isUnsizedArray(member.field.type)) return;
      const holder = followedHolderOf(member);
      if (!holder) checkUse(member, member.field, context);
      else if (elementUseOf(member, context)) checkPosition(holder, context);
    },
    'variable-declaration'({ variable }, context) {
      if (variable.isDefined) checkArray(variable.name, variable.type, variable.at, context);
    },
    typedef(node, context) {
      checkArray(node.name, node.type, node, context);
    },
    'field-declaration'({ field }, context) {
      checkArray(field.name, field.type, field.at, context);
      if (isFollowed(field) && isPlainlyMisplaced(field)) checkPosition(field, context);
    },
  },
};
