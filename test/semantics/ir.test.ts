import { expect, test } from 'vitest';
import { isDecidedBy, isGuarded } from '../../src/ir/queries/control-dependence.js';
import { countedLoopsAround } from '../../src/ir/queries/counted-loops.js';
import { guardsOf } from '../../src/ir/queries/guards.js';
import { reachingValues } from '../../src/ir/queries/reaching-values.js';
import { roundOf } from '../../src/ir/queries/rounds.js';
import { mayUseUnassigned } from '../../src/ir/queries/unassigned.js';
import { describeExpression } from '../../src/semantics/source-text.js';
import { enclosing } from '../../src/semantics/walk.js';
import { bindSource, functionNamed, probesIn } from '../support/bind.js';

const inFunction = (body: string) =>
  `#include <assert.h>\n#include <stdlib.h>\nvoid probe(int); void set(int *);\nvoid f(int a, int b) { ${body} }`;
const probe = (body: string) => probesIn(inFunction(body))[0] as any;

test.each([
  ['if (a > 0 && !b) probe(a);', ['b: false', 'a > 0: true']],
  ['if (a || b) probe(a);', []],
  ['if (a > 9) exit(1); probe(a);', ['a > 9: false']],
  ['if (a) goto out; probe(a); out: ;', ['a: false']],
  ['if (a) goto out; b++; out: probe(a);', []],
  ['while (a < b) probe(a++);', ['a < b: true']],
  ['do probe(a); while (a < b);', []],
])('the guards in %s', (body, guards) => {
  expect(guardsOf(probe(body)).map(({ condition, outcome }) => `${describeExpression(condition)}: ${outcome}`)).toEqual(
    guards,
  );
});

test.each([
  ['if (a || b) probe(a);', true],
  ['if (a && b) return; probe(a);', true],
  ['if (b) { if (a) exit(1); } probe(a);', true],
  ['while (a--) { if (b) continue; probe(a); }', true],
  ['while (a--) if (b) return; probe(a);', true],
  ['if (0) probe(a);', true],
  ['if (b) a++; probe(a);', false],
  ['while (a--) if (b) break; probe(a);', false],
  ['if (a) { if (b) return; } else probe(a);', false],
  ['if (b) goto next; a++; next: probe(a);', false],
  ['assert(b); probe(a);', false],
])('`b` has a say in %s: %s', (body, expected) => {
  expect(isDecidedBy(probe(body), (condition) => describeExpression(condition) === 'b')).toBe(expected);
});

test('an assertion guards what follows it', () => {
  expect(isGuarded(probe('assert(b); probe(a);'), () => true)).toBe(true);
  expect(isGuarded(probe('probe(a); assert(b);'), () => true)).toBe(false);
});

test.each([
  ['while (b) { probe(a); a += 2; }', true],
  ['while (b) { probe(a); if (a++ > 9) a = 0; }', false],
  ['while (b) { int v = 0; v++; probe(v); }', false],
  ['for (a++; b; ) probe(a);', false],
])('the probed variable advances in %s: %s', (body, expected) => {
  const use = probe(body);
  expect(roundOf(enclosing(use, 'loop')!).advances(use)).toBe(expected);
});

test.each([
  ['int v = 1; if (a) v = 2; probe(v);', ['1', '2']],
  ['int v = 1; if (a) { v = 2; return; } probe(v);', ['1']],
  ['int v = 1; while (a--) { probe(v); v = 3; }', ['1', '3']],
  ['int v = 1; v = 2; v++; probe(v);', ['2']],
  ['int v = 1; set(&v); probe(v);', undefined],
])('the values that reach in %s', (body, values) => {
  expect(reachingValues(probe(body))?.values.map(describeExpression).sort()).toEqual(values);
});

test.each([
  ['for (int i = 2; i <= 7; i++) probe(i);', [[2n, 8n]]],
  ['for (int i = 0; a > i; i += 1) probe(i);', [[0n, undefined]]],
  ['for (int i = 0; i < 7; i++) probe(i++);', []],
])('the counted loops in %s', (body, ranges) => {
  expect(countedLoopsAround(probe(body)).map(({ start, end }) => [start, end])).toEqual(ranges);
});

test.each([
  ['int v; if (a) v = 1; else exit(1); probe(v);', false],
  ['int v; if (a) v = 1; probe(v);', true],
  ['int v = v + 1;', true],
  ['if (a) goto late; int v = 1; late: probe(v);', true],
  ['while (a--) { int v; if (b) { probe(v); } v = 1; }', true],
  ['int v; a && (v = 1); probe(sizeof v);', false],
])('a local may be used unassigned in %s', (body, expected) => {
  expect(mayUseUnassigned(functionNamed(bindSource(inFunction(body)), 'f'), () => true)).toBe(expected);
});
