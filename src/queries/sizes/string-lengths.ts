// The least length that unbounded string functions leave in a buffer.

import type { Behaviour } from '../../library/behaviour.js';
import type { Conversion } from '../../semantics/conversions.js';
import { sameExpression } from '../../semantics/same-expression.js';
import { expressionOf, writtenValue } from '../../semantics/shapes.js';
import type { Call, Expression, Node, SizeOf, Statement } from '../../semantics/tree.js';
import { someNode } from '../../semantics/walk.js';
import { Attached } from '../../source/attached.js';
import { memoized } from '../../source/memoized.js';
import type { CodeContext } from '../context.js';
import { containerAsked } from './containers.js';
import { formatOf, knownString } from './formats.js';
import { termsOf } from './size-values.js';

/** `characters` plus the lengths of `strings`, without the terminator. */
export interface Length {
  readonly characters: number;
  readonly strings: readonly Expression[];
}

/** A call such as `strcpy`, `strcat` or `sprintf`. */
export interface StringWrite extends Length {
  readonly destination: Expression;
  readonly isAppend: boolean;
}

/** What the last `strcat` left, so that a long run of them is added up once. */
const lengthsAfter = new Attached<Node, Length>();

export function joined(lengths: readonly Length[]): Length {
  return {
    characters: lengths.reduce((sum, { characters }) => sum + characters, 0),
    strings: lengths.flatMap(({ strings }) => strings),
  };
}

export function lengthOfString(string: Expression, context: CodeContext): Length {
  const text = knownString(string, context);
  return text === undefined ? { characters: 0, strings: [string] } : { characters: text.length, strings: [] };
}

function lengthOfConversion({ letter, width = 0, hasPrecision, argument }: Conversion, context: CodeContext): Length {
  const length = letter === 's' && argument && !hasPrecision ? lengthOfString(argument, context) : undefined;
  if (length && width === 0) return length;
  const digits = 'diu'.includes(letter) && !hasPrecision ? String(argument?.constant ?? 0).length : 0;
  const least = length?.characters ?? Math.max(digits, 'cxXop'.includes(letter) && !hasPrecision ? 1 : 0);
  return { characters: Math.max(width, least), strings: [] };
}

export function stringWriteOf(call: Call, behaviour: Behaviour, context: CodeContext): StringWrite | undefined {
  const { buffers, copies, format } = behaviour;
  const written = buffers.find(({ access }) => access !== 'read');
  const destination = written && call.arguments[written.argument];
  if (!destination || buffers.some(({ size }) => size.length > 0)) return undefined;

  const source = copies && call.arguments[copies.source];
  if (source) return { ...lengthOfString(source, context), destination, isAppend: copies.style === 'append' };
  const isAllocating = destination.kind === 'address' && destination.operand.type.kind === 'pointer';
  const parsed = format?.style === 'printf' && !isAllocating ? formatOf(call, behaviour, context) : undefined;
  if (!parsed) return undefined;
  const parts = parsed.conversions.map((conversion) => lengthOfConversion(conversion, context));
  return { ...joined([{ characters: parsed.plainLength, strings: [] }, ...parts]), destination, isAppend: false };
}

/**
 * The length after a write, with what the statements just before it put there:
 *
 *     strcpy(path, folder);
 *     strcat(path, "/");
 *     strcat(path, name);
 */
export function lengthAfter(call: Call, write: StringWrite, context: CodeContext): Length {
  if (!write.isAppend) return write;
  return memoized(lengthsAfter, call.parent ?? call, () => lengthAppended(call, write, context));
}

function lengthAppended({ parent: statement }: Call, write: StringWrite, context: CodeContext): Length {
  const siblings = statement?.parent?.kind === 'block' ? statement.parent.statements : [];
  const lengths: Length[] = [write];
  const { destination } = write;
  for (let at = siblings.indexOf(statement as Statement) - 1; at >= 0; at--) {
    const earlier = siblings[at];
    if (
      earlier?.kind === 'variable-declaration' &&
      destination.kind === 'variable' &&
      earlier.variable === destination.variable
    ) {
      const value = writtenValue(earlier.initializer);
      return joined(value?.kind === 'string' ? [...lengths, lengthOfString(value, context)] : lengths);
    }
    const before = earlier && writeIn(earlier, context);
    if (before && sameExpression(before.destination, destination)) {
      const known = lengthsAfter.get(earlier);
      lengths.push(known ?? before);
      if (known ?? !before.isAppend) return joined(lengths);
    } else if (
      earlier?.kind !== 'variable-declaration' ||
      someNode(earlier, (node) => node.kind === 'call' || node.kind === destination.kind)
    )
      break;
  }
  return joined([...lengths, { characters: 0, strings: [destination] }]);
}

function writeIn(statement: Node, context: CodeContext): StringWrite | undefined {
  const call = expressionOf(statement);
  if (call?.kind !== 'call') return undefined;
  const behaviour = context.behaviourOf(call);
  return behaviour && stringWriteOf(call, behaviour, context);
}

/** The string whose length this is. */
export function measuredString(expression: Expression, context: CodeContext): Expression | undefined {
  if (expression.kind !== 'call') return undefined;
  return (
    expression.arguments[context.behaviourOf(expression)?.measuresString ?? -1] ??
    containerAsked(expression, 'size', 'length')
  );
}

/** `sizeof(strlen(s) + 1)`, `sizeof(BUFFER_SIZE)` */
export function measuresNumber({ operand }: SizeOf, context: CodeContext): boolean {
  if (operand?.type.kind !== 'integer') return false;
  return (
    operand.kind === 'binary' ||
    (operand.kind === 'literal' && operand.form === 'integer') ||
    measuredString(operand, context) !== undefined
  );
}

/** A size as constants and string lengths; nothing if it has any other term. */
export function lengthIn(size: Expression, context: CodeContext): Length | undefined {
  const lengths = termsOf(size, context).map((term): Length | undefined => {
    const string = measuredString(term, context);
    if (!string) return term.constant === undefined ? undefined : { characters: Number(term.constant), strings: [] };
    // `strlen(s + 1)`, with a misplaced parenthesis, is one less than `strlen(s)`.
    const isOffset = string.kind === 'binary' && string.operator === '+' && string.right.constant === 1n;
    return isOffset ? { characters: -1, strings: [string.left] } : lengthOfString(string, context);
  });
  return lengths.every((length) => length !== undefined) ? joined(lengths) : undefined;
}
