// Whether the type that an allocation measures can be meant for what its pointer holds.

import {
  counted,
  describeType,
  endsInPlaceholder,
  innermostElement,
  isByte,
  mentionsUnknown,
  recordOf,
  rewrite,
  sameType,
  sharesHeader,
  sizeOf,
  sourceText,
  startsWith,
  type PointerType,
  type Receiver,
  type Report,
  type RuleContext,
  type SizeOf,
  type Type,
} from '../../../src/rule-api.js';

export function withSize(type: Type, context: RuleContext): string {
  const size = sizeOf(type, context.target);
  return `\`${describeType(type)}\`${size === undefined ? '' : ` (${counted(size, 'byte')})`}`;
}

function isMadeOf(type: Type, part: Type): boolean {
  return type.kind === 'record' && type.record.fields.every((field) => sameType(innermostElement(field.type), part));
}

/** Room for a larger type, used through a pointer to its header or to the words that it is made of. */
function isViewOfLarger(measured: Type, element: Type): boolean {
  if (element.kind === 'record')
    return startsWith(measured, element) || sharesHeader(element, measured) || endsInPlaceholder(element);
  return measured.kind === 'record' && element.kind === 'integer';
}

/** `struct vec3 *v = malloc(3 * sizeof(float))`, a size in bytes, or one variant of a union. */
function isBuiltFromSmaller(measured: Type, element: Type, hasCount: boolean): boolean {
  if (element.kind !== 'record') return false;
  return (
    (hasCount && (isByte(measured) || isMadeOf(element, measured) || endsInPlaceholder(element))) ||
    (element.record.keyword === 'union' && startsWith(element, measured))
  );
}

/** `#define SCRATCH_BYTES (512 * sizeof(char *))` was worked out without a thought of this pointer. */
function isNamedAmount({ operand, first }: SizeOf): boolean {
  return !operand && first.expansion !== undefined && /^\w+$/.test(sourceText({ first, last: first }));
}

/** Each element gets more room than it needs. One pointer's worth of bytes is still too few for a text. */
function isTooLarge(unit: SizeOf, { pointee }: PointerType, hasCount: boolean, { target }: RuleContext): boolean {
  const [wanted, given] = [sizeOf(pointee, target), sizeOf(unit.measured, target)];
  // A struct of the system, whose size is not known, is hardly smaller than a pointer.
  if (given === undefined) return pointee.kind === 'pointer' && unit.measured.kind === 'record';
  if (!wanted || given < wanted) return false;
  return hasCount || unit.measured.kind !== 'pointer' || pointee.kind === 'record';
}

/** Structs that open with so many of the same members are used in place of one another. */
const MIN_SHARED_MEMBERS = 3;

function areVariants(a: Type, b: Type): boolean {
  const [own, others] = [a, b].map((type) => recordOf(type)?.fields.slice(0, MIN_SHARED_MEMBERS) ?? []);
  return own?.length === MIN_SHARED_MEMBERS && own.every(({ name }, index) => others?.[index]?.name === name);
}

export function isMismatch(unit: SizeOf, pointer: PointerType, hasCount: boolean, context: RuleContext): boolean {
  const element = innermostElement(pointer.pointee);
  const measured = innermostElement(unit.measured);
  const [wanted, given] = [sizeOf(element, context.target), sizeOf(measured, context.target)];
  if (isByte(element) && hasCount && isNamedAmount(unit)) return false;
  if (sameType(unit.measured, pointer))
    return wanted === undefined ? element.kind === 'record' && element.record.fields.length > 1 : wanted !== given;
  // `T **rows = malloc(n * sizeof(T))`, whatever the size of a `T` is.
  if (element.kind === 'pointer' && given === undefined)
    return measured.kind === 'record' && sameType(element.pointee, measured);
  if (!wanted || !given || wanted === given || isByte(element)) return false;
  // An array may be as large as the struct that it is taken for.
  if (sizeOf(unit.measured, context.target) === sizeOf(pointer.pointee, context.target) && element.kind === 'record')
    return false;
  return given > wanted ? !isViewOfLarger(measured, element) : !isBuiltFromSmaller(measured, element, hasCount);
}

export function wrongType(
  unit: SizeOf,
  { type, isNamedBy }: Receiver,
  hasCount: boolean,
  context: RuleContext,
): Omit<Report, 'at'> {
  const size =
    unit.operand?.kind === 'variable' && isNamedBy(unit.operand)
      ? `sizeof *${unit.operand.variable.name}`
      : `sizeof(${describeType(type.pointee)})`;
  return {
    ...(areVariants(unit.measured, type.pointee) && { level: 'warning' }),
    ...(isTooLarge(unit, type, hasCount, context) && { level: 'info' }),
    message: `this allocation is sized for ${withSize(unit.measured, context)}, but holds ${withSize(type.pointee, context)}`,
    notes: [{ at: unit, message: `this measures a \`${describeType(unit.measured)}\`` }],
    ...(isByte(type.pointee) && !hasCount
      ? { help: 'allocate as many bytes as the data has; for text, its length and one more for the terminator' }
      : {
          help: `measure what the pointer leads to: \`${size}\``,
          fix: unit.first.text === 'sizeof' && !mentionsUnknown(type) ? rewrite(unit, size) : undefined,
        }),
  };
}
