// The values and types of random constant expressions, and the slots of random initializers, against gcc.

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { offsetOf, sizeOf } from '../../src/semantics/layout.js';
import type { Initializer } from '../../src/semantics/tree.js';
import { describeUnaliased } from '../../src/semantics/type-names.js';
import { TARGETS } from '../../src/source/target.js';
import { bindSource, nodesOf, probesIn } from '../support/bind.js';
import { gccBytes, gccErrors, hasGcc } from '../support/gcc.js';
import { propertyOptions } from '../support/property.js';

const LEAVES = String.raw`0 1 2 7 31 255 65535 2147483647 2147483648 0x80000000 0xffffffff 017 0b101 1u 3L 5ul 1ll
  0xffffffffffffffff 9223372036854775807 'a' '\xff' '\n' '\377' 'ab' L'é' u'x' U'x' NEGATIVE NEXT sizeof(long)
  sizeof"é\0x" sizeof(L"a\u00e9") sizeof(u"😀") sizeof(char[3][5]) _Alignof(double)`.split(/\s+/);
const TYPES = [
  '_Bool',
  'char',
  'unsigned char',
  'short',
  'unsigned short',
  'int',
  'unsigned',
  'long',
  'unsigned long long',
];
const OPERATORS = '+ - * / % << >> & | ^ == != < <= > >= && ||'.split(' ');
const PRELUDE = 'enum { NEGATIVE = -3, NEXT };\n';

const { expression } = fc.letrec<{ expression: string }>((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4, depthSize: 'large' },
    fc.constantFrom(...LEAVES),
    fc.tuple(fc.constantFrom('-', '+', '~', '!'), tie('expression')).map(([sign, operand]) => `${sign}(${operand})`),
    fc.tuple(fc.constantFrom(...TYPES), tie('expression')).map(([type, operand]) => `(${type})(${operand})`),
    fc
      .tuple(tie('expression'), fc.constantFrom(...OPERATORS), tie('expression'))
      .map((parts) => `(${parts.join(' ')})`),
    fc.tuple(tie('expression'), tie('expression'), tie('expression')).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
  ),
}));

describe.skipIf(!hasGcc('c'))('as gcc does', () => {
  it('folds and types constant expressions', () => {
    const written = fc.sample(expression, propertyOptions(600));
    const bound = probesIn(`${PRELUDE}void f(void) {\n${written.map((text) => `probe(${text});`).join('\n')}\n}`);
    expect(bound).toHaveLength(written.length);
    expect(bound.filter(({ constant }) => constant !== undefined).length).toBeGreaterThan(written.length * 0.7);
    const assertions = bound.flatMap(({ type, constant }, index) => {
      const name = describeUnaliased(type).replace(/^bool/, '_Bool').replace('wchar_t', 'int');
      const spelt = name.replace('char16_t', 'unsigned short').replace('char32_t', 'unsigned');
      const typeClaim = `_Static_assert(_Generic(${written[index]}, ${spelt}: 1, default: 0), "");`;
      if (constant === undefined) return typeClaim;
      const value = BigInt.asUintN(64, constant);
      return [typeClaim, `char v${index}[(unsigned long)(${written[index]}) == ${value}ul ? 1 : -1] = {0};`];
    });
    const errors = gccErrors(PRELUDE + assertions.join('\n'), 'c');
    // A signed overflow is no constant to gcc, while we wrap it.
    expect(
      errors.filter((error) => !/variabl|exceeds maximum|not an integral|overflow/.test(error)).slice(0, 5),
    ).toEqual([]);
  });

  it('puts each value of an initializer in its place', () => {
    const written = fc.sample(initializerOf(OUTER), propertyOptions(300)).map((text) => {
      let count = 0;
      return text.replaceAll('#', () => String(++count));
    });
    const source = TABLE_TYPES + written.map((text, index) => `const struct outer v${index}[] = ${text};`).join('\n');
    const expected = gccBytes(source);
    for (const [index, { variable }] of nodesOf(bindSource(source), 'variable-declaration').entries()) {
      const values = new Array<number>((sizeOf(variable.type, TARGETS.lp64) ?? NaN) / 4).fill(0);
      if (variable.initializer) store(variable.initializer, values, 0);
      const bytes = expected.get(variable.name) ?? [];
      expect(values, written[index]).toEqual([...new Int32Array(Uint8Array.from(bytes).buffer)]);
    }
  });
});

const TABLE_TYPES = `
struct inner { int x; int : 0; int y[2]; };
struct outer { int a; struct inner in[2]; struct { int p, q; }; union { int u; } one; int z; };
`;
const OUTER = [
  '[0]',
  '[2]',
  '[1].a',
  '[0].in',
  '[1].in[1]',
  '[0].in[0].y[1]',
  '[1].in[1].y',
  '[0].q',
  '[0].p',
  '[1].one.u',
  '[1].z',
];

/** Runs of values, some of them braced or designated. `#` stands for a fresh number. */
function initializerOf(designators: string[]): fc.Arbitrary<string> {
  const value = fc.oneof({ arbitrary: fc.constant('#'), weight: 5 }, fc.constant('{#}'));
  const designated = fc.tuple(fc.constantFrom(...designators), value).map((parts) => parts.join(' = '));
  const item = fc.oneof({ arbitrary: value, weight: 4 }, designated);
  return fc.array(item, { minLength: 1, maxLength: 24, size: 'max' }).map((items) => `{${items.join(', ')}}`);
}

/** Runs an initializer on an object made of `int`s. */
function store(initializer: Initializer, values: number[], start: number): void {
  if (initializer.kind === 'value-initializer') values[start] = Number(initializer.value.constant);
  if (initializer.kind !== 'list-initializer') return;
  const { type, braces, entries } = initializer;
  const intsIn = (part: typeof type) => (sizeOf(part, TARGETS.lp64) ?? NaN) / 4;
  if (braces === 'written') values.fill(0, start, start + intsIn(type));
  for (const { slot, initializer: inner } of entries) {
    const isField = typeof slot === 'object' && 'owner' in slot;
    const offset = isField ? (offsetOf(slot.owner, slot, TARGETS.lp64) ?? NaN) / 4 : Number(slot) * intsIn(inner.type);
    store(inner, values, start + offset);
  }
}
