// Text that `scanf` and its kin store: into an array that may be too short, or onto a pointer itself.

import {
  counted,
  describeExpression,
  fixedArrayBehind,
  formatOf,
  isParameter,
  isText,
  isWrittenInPlace,
  pointeeOf,
  sizeOf,
  someNode,
  unsafeFix,
  type Behaviour,
  type Call,
  type Capacity,
  type Complaint,
  type Conversion,
  type Expression,
  type Report,
  type RuleContext,
  type Span,
} from '../../../src/rule-api.js';
import { inputBytesOf } from './input-sizes.js';

export function overrun(action: string, capacity: Capacity, available: number, help: string): Omit<Report, 'at'> {
  return {
    message: `${action}, but ${capacity.name} has ${available}${capacity.offset > 0 ? ' left' : ''}`,
    notes: capacity.at ? [{ at: capacity.at, message: `${capacity.name} gets its size here` }] : [],
    help,
  };
}

export function overrunsOfScan(call: Call, behaviour: Behaviour, context: RuleContext): Complaint[] {
  const { format, buffers } = behaviour;
  if (format?.style !== 'scanf') return [];
  // What `sscanf` stores is no longer than its input.
  const input = call.arguments[buffers.find(({ argument }) => argument !== format.argument)?.argument ?? -1];
  const conversions = formatOf(call, behaviour, context)?.conversions ?? [];
  return conversions.map((conversion, index): Complaint => {
    const { argument, text } = conversion;
    const earlier = conversions.slice(0, index).filter((other) => other.text === text).length;
    const check = (bytes: number): Complaint =>
      checkConversion(conversion, bytes, spanIn(call.arguments[format.argument], text, earlier), context);
    const misplaced = checkPointerItself(conversion) ?? checkNumber(conversion, context);
    if (misplaced) return { ...misplaced, argument };
    const unbounded = check(Infinity);
    const bytes = unbounded && input ? inputBytesOf(input, context) : Infinity;
    // A text of unknown length is mostly one of the program's own, and short enough.
    const level = input && comesFromUser(input) ? 'warning' : 'info';
    const found: Complaint = unbounded && (bytes === undefined ? { ...unbounded, level } : check(bytes));
    return found && { ...found, argument };
  });
}

/** Where a format that is written in place holds a conversion, after so many like it. */
function spanIn(format: Expression | undefined, text: string, earlier: number): Span | undefined {
  if (format?.kind !== 'string' || format.first !== format.last || !isWrittenInPlace(format)) return undefined;
  const { file, start, text: written } = format.first;
  const parts = written.split(text);
  if (parts.length < earlier + 2 || written.includes('%%')) return undefined;
  const offset = start + parts.slice(0, earlier + 1).join(text).length;
  return { file, start: offset, end: offset + text.length };
}

/** `scanf("%d", &byte)` */
function checkNumber({ text, letter, argument }: Conversion, { target }: RuleContext): Complaint {
  const object = argument?.kind === 'address' ? argument.operand : undefined;
  const modifier = /[hl]*(?=.$)/.exec(text)?.[0];
  const isInteger = 'diouxX'.includes(letter) && /^%\d*[hl]*.$/.test(text) && object?.type.kind === 'integer';
  // The width of a `long` goes with the target, as that of many a typedef does.
  const stored = isInteger ? { '': target.int, h: 2, ll: 8 }[modifier ?? ''] : undefined;
  const size = object && sizeOf(object.type, target);
  if (!object || !stored || !size || stored <= size) return undefined;
  return {
    message: `\`${text}\` stores ${counted(stored, 'byte')}, but \`${describeExpression(object)}\` has ${size}`,
    help: 'read into a variable of the type that the conversion stores, and assign from that',
  };
}

/** `scanf("%s", &name)`, where `name` is a pointer. */
function checkPointerItself({ text, letter, argument }: Conversion): Complaint {
  const pointer = argument?.kind === 'address' && 's['.includes(letter) ? argument.operand : undefined;
  if (pointer?.type.kind !== 'pointer' || !isText(pointer.type)) return undefined;
  const name = describeExpression(pointer);
  return {
    message: `\`${text}\` stores its text onto the pointer \`${name}\` itself, not behind it`,
    help: `make \`${name}\` an array, or point it at memory with room for the text; then pass it without \`&\`, and give the conversion a width`,
  };
}

/** `argv[i]`, or what a library function such as `getenv` returns. */
function comesFromUser(text: Expression): boolean {
  return someNode(text, (node) => {
    if (node.kind === 'call') return node.symbol?.behaviour !== undefined;
    return isParameter(node) && pointeeOf(pointeeOf(node.type) ?? node.type) !== undefined;
  });
}

function checkConversion(
  { text, letter, width, argument }: Conversion,
  inputBytes: number,
  written: Span | undefined,
  context: RuleContext,
): Complaint {
  const capacity = argument && 's[c'.includes(letter) ? fixedArrayBehind(argument, context) : undefined;
  if (!capacity || !argument || inputBytes <= capacity.rowBytes) return undefined;
  const isWide = text.includes(`l${letter}`);
  const available = Math.floor(capacity.rowBytes / (isWide ? context.target.wchar : 1));
  const terminator = letter === 'c' ? 0 : 1;
  const stored = (width ?? (letter === 'c' ? 1 : Infinity)) + terminator;
  if (stored <= available) return undefined;
  const action =
    stored < Infinity
      ? `\`${text}\` may store ${counted(stored, 'character')}`
      : `\`${text}\` stores text of any length`;
  const bounded = text.replace(/^%\d*/, `%${available - terminator}`);
  return {
    ...overrun(action, capacity, available, `give it a width of ${available - terminator} or less`),
    fix:
      available > terminator ? unsafeFix(`Write \`${bounded}\``, written && { at: written, text: bounded }) : undefined,
  };
}
