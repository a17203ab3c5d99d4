// Sizes, alignments and offsets of random records, against gcc.

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { layoutOf } from '../../src/semantics/layout.js';
import { sizeOptionsOf } from '../../src/config/size-flags.js';
import type { Language } from '../../src/source/source-file.js';
import { targetOf, type TargetName } from '../../src/source/target.js';
import { bindSource, nodesOf } from '../support/bind.js';
import { gccBytes, gccErrors, hasGcc } from '../support/gcc.js';
import { propertyOptions } from '../support/property.js';

const INTEGER_BITS = { char: 8, short: 16, int: 32, 'unsigned long long': 64 };
const rarely = (text: fc.Arbitrary<string>) => fc.oneof({ arbitrary: fc.constant(''), weight: 5 }, text);
const aligned = fc.constantFrom(1, 2, 4, 8, 16).map((bytes) => ` __attribute__((aligned(${bytes})))`);
const decoration = rarely(fc.oneof(aligned, fc.constant(' __attribute__((packed))')));

/** `@` stands for the field's name, and `$` for an earlier record. */
const plainField = fc
  .tuple(
    fc.constantFrom(...Object.keys(INTEGER_BITS), 'double', 'float', 'void *', 'enum small', '$', '$'),
    rarely(fc.constantFrom('[1]', '[3]', '[2][3]')),
  )
  .map(([type, lengths]) => `${type} @${lengths}`);
const bitField = fc
  .tuple(fc.constantFrom(...Object.entries(INTEGER_BITS)), fc.nat(64), fc.nat(4))
  .map(
    ([[type, bits], width, unnamed]) => `${type} ${width % bits === 0 || unnamed === 0 ? '' : '@'} : ${width % bits}`,
  );
const decorated = (field: fc.Arbitrary<string>) => fc.tuple(field, decoration).map((parts) => parts.join(''));
const packing = rarely(fc.constantFrom('1', '2', '4'));

interface Shape {
  keyword: string;
  fields: string[];
  attribute: string;
  pack: string;
  bases: number[];
  earlier: number;
}

function shapes(parts: Partial<{ [Key in keyof Shape]: fc.Arbitrary<Shape[Key]> }>, runs: number): Shape[] {
  const none = fc.constant('');
  const defaults = { keyword: fc.constant('struct'), attribute: none, pack: none, bases: fc.constant([]) };
  const fields = fc.array(plainField, { minLength: 1 });
  return fc.sample(fc.record<Shape>({ ...defaults, fields, earlier: fc.nat(), ...parts }), propertyOptions(runs));
}

/** Records nest only within small groups, which keeps them small. */
const GROUP = 4;

function sourceOf(all: Shape[]): string {
  const definitions = all.map(({ keyword, fields, attribute, pack, bases, earlier }, index) => {
    const before = index % GROUP;
    const pick = (choice: number) => `T${index - 1 - (choice % before)}`;
    const parents = before === 0 ? [] : [...new Set(bases.map(pick))];
    const body = fields.map(
      (field, n) => `${field.replace('@', `f${index}_${n}`).replace('$', before ? pick(earlier) : 'char')};`,
    );
    const head = `${keyword} R${index}${parents.length > 0 ? ` : ${parents.join(', ')}` : ''}`;
    return `#pragma pack(${pack})\ntypedef ${head} { ${body.join(' ').replaceAll('%', `R${index}`)} }${attribute} T${index};`;
  });
  return `enum small { ONE };\n${definitions.join('\n')}\n#pragma pack()\n`;
}

function layoutsIn(source: string, language: Language, target: TargetName, flags: string[]) {
  const options = { ...sizeOptionsOf(flags, false), target };
  return nodesOf(bindSource(source, language, options), 'record-definition').flatMap(({ record }) => {
    const layout = layoutOf(record, targetOf(options, target));
    return layout ? { record, layout, name: `T${record.name.slice(1)}` } : [];
  });
}

function expectSameLayout(all: Shape[], language: Language, target: TargetName, flags: string[], knownShare = 1) {
  const source = sourceOf(all);
  const layouts = layoutsIn(source, language, target, flags);
  expect(layouts.length).toBeGreaterThanOrEqual(all.length * knownShare);
  const keyword = language === 'c' ? '_Static_assert' : 'static_assert';
  const assertions = layouts.flatMap(({ record, layout, name }) => {
    const own = layout.fields.filter(({ field }) => field.owner === record && !field.isBitField);
    const offsets = own.map(({ field, bitOffset }) => `__builtin_offsetof(${name}, ${field.name}) == ${bitOffset / 8}`);
    const claims = [`sizeof(${name}) == ${layout.size}`, `__alignof__(${name}) == ${layout.alignment}`, ...offsets];
    const definition = source
      .split('\n')
      .slice(1 + 2 * Number(name.slice(1)))
      .slice(0, 2)
      .join(' ');
    return claims.map((claim) => `${keyword}(${claim}, ""); // ${definition}`);
  });
  expect(gccErrors(source + assertions.join('\n'), language, flags).slice(0, 5)).toEqual([]);
}

/** Sets one bit-field of each record to 1, and sees which bit gcc sets. */
function expectSameBits(all: Shape[], target: TargetName, flags: string[]) {
  const source = sourceOf(all);
  const probes = layoutsIn(source, 'c', target, flags).flatMap(({ layout, name }) =>
    layout.fields
      .filter(({ field }) => field.isBitField && !field.isUnnamed)
      .map(({ field, bitOffset }) => ({ name, field: field.name, bitOffset })),
  );
  const objects = probes.map(({ name, field }) => `const ${name} ${field} = { .${field} = 1 };`);
  const bytes = gccBytes(source + objects.join('\n'), flags);
  const firstBit = (object: number[] = []) => {
    const at = object.findIndex((byte) => byte !== 0);
    return at * 8 + Math.log2(object[at] ?? 0);
  };
  expect(probes.length).toBeGreaterThan(all.length / 2);
  expect(probes.filter(({ field, bitOffset }) => firstBit(bytes.get(field)) !== bitOffset).slice(0, 5)).toEqual([]);
}

describe.skipIf(!hasGcc('c'))('the layout of C records', () => {
  it('follows System V', () => {
    const fields = fc.array(decorated(fc.oneof(plainField, bitField)), { minLength: 1 });
    const keyword = fc.constantFrom('struct', 'struct', 'struct', 'union');
    const all = shapes({ keyword, fields, attribute: decoration, pack: packing }, 400);
    expectSameLayout(all, 'c', 'lp64', []);
    expectSameBits(all, 'lp64', []);
  });

  it.each([
    ['i386', '-m32', packing],
    ['lp64', '-fshort-enums', packing],
    ['lp64', '-fpack-struct=2', packing],
    ['lp64', '-fpack-struct', fc.constant('')],
  ] as const)('follows gcc on %s with %s', (target, flag, pack) => {
    const all = shapes({ fields: fc.array(fc.oneof(plainField, bitField), { minLength: 1 }), pack }, 80);
    expectSameLayout(all, 'c', target, [flag]);
    expectSameBits(all, target, [flag]);
  });

  it("follows Microsoft's rules for bit-fields on llp64", () => {
    const all = shapes({ fields: fc.array(fc.oneof(plainField, bitField), { minLength: 1 }), pack: packing }, 300);
    expectSameLayout(all, 'c', 'llp64', ['-mms-bitfields']);
    expectSameBits(all, 'llp64', ['-mms-bitfields']);
  });
});

describe.skipIf(!hasGcc('c++'))('the layout of C++ classes', () => {
  it('follows the Itanium ABI, wherever it is given', () => {
    const special = fc.constantFrom(
      'virtual void @()',
      'void @()',
      'static int @',
      'int @ = 1',
      '%(char (&)[__COUNTER__ + 1])',
    );
    const fields = fc.array(fc.oneof({ arbitrary: plainField, weight: 4 }, bitField, special), { maxLength: 5 });
    expectSameLayout(shapes({ fields, bases: fc.array(fc.nat(), { maxLength: 2 }) }, 400), 'c++', 'lp64', [], 0.7);
  });
});
