// Evaluates the expanded tokens of an #if line by precedence climbing, in 64-bit signed and unsigned arithmetic.

import type { Language } from '../../source/source-file.js';
import { wordMap } from '../../source/words.js';
import { LimitError, MAX_CONDITION_DEPTH } from '../limits.js';
import { closingBracket } from '../lex/pp-token.js';
import type { Token } from '../token.js';

interface Value {
  readonly number: bigint;
  readonly isUnsigned: boolean;
}

const BITS = 64;
const FALSE: Value = { number: 0n, isUnsigned: false };
const TRUE: Value = { number: 1n, isUnsigned: false };

/** From the loosest to the tightest. */
const LEVELS = [',', '?', '||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];
const PRECEDENCE = wordMap(LEVELS.map((operators, level) => [operators, level]));
const UNARY_PRECEDENCE = PRECEDENCE.size;

const OPERATOR_WORDS: ReadonlyMap<string, string> = new Map(
  Object.entries({ and: '&&', or: '||', not: '!', bitand: '&', bitor: '|', xor: '^', compl: '~', not_eq: '!=' }),
);
const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

/** Whatever is malformed or unknown counts as 0, and so does a division by zero. */
export function isConditionTrue(tokens: readonly Token[], language: Language): boolean {
  return new ConditionParser(tokens, language).expression(0).number !== 0n;
}

/** The value of an integer literal, whatever its suffix. */
export function integerValue(text: string): bigint | undefined {
  const digits = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(?:[ulz]*|u?i\d+)$/i.exec(text.replaceAll("'", ''))?.[1];
  if (digits === undefined || digits.length > 2 * BITS) return undefined;
  return BigInt.asUintN(BITS, BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits));
}

/** Of a number or a character constant. */
export function literalValue({ kind, text }: Token): bigint | undefined {
  return kind === 'character' ? characterValue(text).number : kind === 'number' ? integerValue(text) : undefined;
}

class ConditionParser {
  private index = 0;
  private depth = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly language: Language,
  ) {}

  expression(minimum: number): Value {
    if (++this.depth > MAX_CONDITION_DEPTH) throw new LimitError('nesting within an #if line', MAX_CONDITION_DEPTH);
    let left = this.operand();
    for (;;) {
      const operator = this.peek();
      const precedence = PRECEDENCE.get(operator) ?? -1;
      if (precedence < minimum) break;
      this.index++;
      left = operator === '?' ? this.choice(left, precedence) : binary(operator, left, this.expression(precedence + 1));
    }
    this.depth--;
    return left;
  }

  private peek(): string {
    const text = this.tokens[this.index]?.text ?? '';
    return OPERATOR_WORDS.get(text) ?? text;
  }

  private choice(condition: Value, precedence: number): Value {
    const whenTrue = this.expression(0);
    if (this.peek() === ':') this.index++;
    const whenFalse = this.expression(precedence);
    return wrap((condition.number !== 0n ? whenTrue : whenFalse).number, whenTrue.isUnsigned || whenFalse.isUnsigned);
  }

  private operand(): Value {
    const text = this.peek();
    const token = this.tokens[this.index++];
    if (text === '(') {
      const value = this.expression(0);
      if (this.peek() === ')') this.index++;
      return value;
    }
    if (text === '!' || text === '~' || text === '-' || text === '+')
      return unary(text, this.expression(UNARY_PRECEDENCE));
    // A function-like macro of a header that was not read: `__GLIBC_PREREQ(2, 17)`.
    if (this.peek() === '(') this.index = closingBracket(this.tokens, this.index) + 1;
    if (token?.kind === 'number') return numberValue(text);
    if (token?.kind === 'character') return characterValue(text);
    return truth(text === 'true' && this.language === 'c++');
  }
}

function truth(isTrue: boolean): Value {
  return isTrue ? TRUE : FALSE;
}

function wrap(number: bigint, isUnsigned: boolean): Value {
  return { number: isUnsigned ? BigInt.asUintN(BITS, number) : BigInt.asIntN(BITS, number), isUnsigned };
}

function numberValue(text: string): Value {
  if (text === '0' || text === '1') return truth(text === '1');
  const number = integerValue(text) ?? 0n;
  return { number, isUnsigned: /u/i.test(text) || number !== BigInt.asIntN(BITS, number) };
}

function characterValue(text: string): Value {
  const characters = text.slice(text.indexOf("'") + 1, -1).match(/\\x[\da-fA-F]{1,8}|\\[0-7]{1,3}|\\?./gs) ?? [];
  const codes = characters.slice(-4).map((character) => BigInt(characterCode(character)));
  if (!text.startsWith("'")) return wrap(codes.at(-1) ?? 0n, false);
  const packed = codes.reduce((sum, code) => (sum << 8n) | (code & 0xffn), 0n);
  return wrap(BigInt.asIntN(codes.length === 1 ? 8 : 32, packed), false);
}

function characterCode(character: string): number {
  if (character.length === 1) return character.charCodeAt(0);
  if (/^\\x./.test(character)) return parseInt(character.slice(2), 16);
  if (/^\\[0-7]/.test(character)) return parseInt(character.slice(1), 8);
  return ESCAPES[character.charAt(1)] ?? character.charCodeAt(1);
}

function unary(operator: string, { number, isUnsigned }: Value): Value {
  if (operator === '!') return truth(number === 0n);
  if (operator === '~') return wrap(~number, isUnsigned);
  return wrap(operator === '-' ? -number : number, isUnsigned);
}

function binary(operator: string, left: Value, right: Value): Value {
  if (operator === ',') return right;
  if (operator === '&&') return truth(left.number !== 0n && right.number !== 0n);
  if (operator === '||') return truth(left.number !== 0n || right.number !== 0n);
  if (operator === '<<') return shiftLeft(left, right.number);
  if (operator === '>>') return shiftLeft(left, -right.number);
  const isUnsigned = left.isUnsigned || right.isUnsigned;
  const result = arithmetic(operator, wrap(left.number, isUnsigned).number, wrap(right.number, isUnsigned).number);
  return typeof result === 'boolean' ? truth(result) : wrap(result, isUnsigned);
}

function shiftLeft({ number, isUnsigned }: Value, count: bigint): Value {
  return wrap(number << BigInt(Math.max(-BITS, Math.min(BITS, Number(count)))), isUnsigned);
}

function arithmetic(operator: string, a: bigint, b: bigint): bigint | boolean {
  // prettier-ignore
  switch (operator) {
    case '+': return a + b;
    case '-': return a - b;
    case '*': return a * b;
    case '/': return b === 0n ? 0n : a / b;
    case '%': return b === 0n ? 0n : a % b;
    case '&': return a & b;
    case '|': return a | b;
    case '^': return a ^ b;
    case '<': return a < b;
    case '>': return a > b;
    case '<=': return a <= b;
    case '>=': return a >= b;
    case '==': return a === b;
    default: return a !== b;
  }
}
