import fc from 'fast-check';
import { expect, it } from 'vitest';
import { siteOf } from '../../src/preprocess/token.js';
import type { Chunk } from '../../src/preprocess/unit.js';
import { SourceError } from '../../src/source/source-file.js';
import { propertyOptions } from '../support/property.js';
import { allChunks, preprocess, project, type Files } from './support.js';

// prettier-ignore
const FRAGMENTS = [
  '\n#define ', '\n#if ', '\n#ifdef ', '\n#elif ', '\n#else', '\n#endif', '\n#undef ', '\n#include ', '\n#error ',
  '\n#pragma pack(', '\n#pragma push_macro("A")', '\n#pragma pop_macro("A")', '"main.c"', 'A', 'B', 'F(', 'F(a,...)', 'a',
  '(', ')', '{', '}', '[', ',', ';', '#', '##', '...', '__VA_ARGS__', '__VA_OPT__(', 'defined', '_Pragma(', '__has_include(',
  '<', '>', '"', "'", 'R"(', '/*', '*/', '//', '\\', '\\\n', '\n', '\r', ' ', ' ', '1', '0x', '<<', '/', '?', ':', '=',
  'namespace ', 'struct ', 'extern "C"', 'try', '\n<<<<<<<', '\n=======', '\n>>>>>>>', '\0', 'é',
];

it('gives well-formed chunks for any input', () => {
  const soup = fc.array(fc.constantFrom(...FRAGMENTS), { maxLength: 80, size: 'max' }).map((parts) => parts.join(''));
  const property = fc.property(fc.oneof(soup, soup, fc.string({ unit: 'binary' })), fc.boolean(), (text, isCxx) => {
    const { units } = preprocess(text, { language: isCxx ? 'c++' : 'c', maxConfigs: 3 });
    return units.flatMap(allChunks).every(({ tokens }) => {
      const sites = tokens.map(siteOf);
      return sites.length > 0 && sites.every(({ start, end }) => start < end && end <= text.length);
    });
  });
  fc.assert(property, propertyOptions(400));
});

const NAMES = ['a.h', 'b.h', 'c.h', 'one.c', 'two.c'];
const macro = fc.constantFrom('A', 'B', 'C');
const header = fc.constantFrom('a.h', 'b.h', 'c.h', 'gone.h');
const simpleLine = fc.oneof(
  fc.tuple(macro, fc.constantFrom('', '1', '2', 'A', 'B + 1')).map(([name, body]) => `#define ${name} ${body}`),
  macro.map((name) => `#undef ${name}`),
  macro.map((name) => `int x = ${name} + __COUNTER__;`),
  header.map((name) => `#include "${name}"`),
  header.map((name) => `#include "${name}"`),
  header.map((name) => `int t[] = {\n#include "${name}"\n};`),
  fc.constantFrom('#pragma once', '#pragma pack(push, 1)', '#pragma pack(pop)', 'namespace n {', '}', '#error no'),
  fc.constantFrom('#pragma push_macro("A")', '#pragma pop_macro("A")'),
);
const block = fc.array(simpleLine, { maxLength: 2 }).map((lines) => lines.join('\n'));
const conditional = fc
  .tuple(fc.constantFrom('ifdef', 'ifndef', 'if 1 <'), macro, block, block)
  .map(([test, name, yes, no]) => `#${test} ${name}\n${yes}\n#else\n${no}\n#endif`);
const file = fc.tuple(fc.array(fc.oneof(simpleLine, conditional), { maxLength: 5 }), fc.boolean());
const projects = fc.array(file, { minLength: NAMES.length, maxLength: NAMES.length }).map((texts): Files =>
  Object.fromEntries(
    texts.map(([lines, isGuarded], n) => {
      const text = lines.join('\n');
      return [NAMES[n] ?? '', isGuarded ? `#ifndef G${n}\n#define G${n}\n${text}\n#endif` : text];
    }),
  ),
);
const job = fc.record({
  name: fc.constantFrom(...NAMES),
  includer: fc.constantFrom(undefined, 'one.c'),
  language: fc.constantFrom('c' as const, 'c++' as const),
  compile: fc.record({ defines: fc.subarray(['A=2']) }),
  maxConfigs: fc.constant(3),
});

function describeChunk({ tokens, file, skippedNames, ...rest }: Chunk) {
  const places = tokens.map((token) => `${token.text}@${token.file.path}:${token.start}:${siteOf(token).start}`);
  return [places, file.path, [...skippedNames], rest];
}

function describeResult({ units, lookups }: ReturnType<typeof preprocess>): string {
  const chunks = units.map((unit) =>
    [allChunks(unit), unit.ownChunks, unit.chunksToCheck].map((list) => list.map(describeChunk)),
  );
  return JSON.stringify([chunks, lookups, units.map((unit) => unit.unresolvedIncludes.map(({ name }) => name))]);
}

/** Unguarded cycles can pass a limit, which must not depend on the cache either. */
function outcomeOf(run: () => ReturnType<typeof preprocess>): string {
  try {
    return describeResult(run());
  } catch (error) {
    if (error instanceof SourceError) return error.message;
    throw error;
  }
}

it('gives the same result whatever was preprocessed before', () => {
  const jobs = fc.array(job, { minLength: 3, maxLength: 6 });
  const property = fc.property(projects, jobs, fc.constantFrom(undefined, 4000), (files, order, cacheBytes) => {
    const warm = project(files, { cacheBytes });
    for (const { name, ...options } of order) {
      expect(outcomeOf(() => warm(name, options))).toBe(outcomeOf(() => project(files)(name, options)));
    }
  });
  fc.assert(property, propertyOptions(80));
});
