// Works out the macros on which a finding depends, for its "compiled when".

import { branchesAround, testsOf } from './branches.js';
import type { Directive } from '../lex/outline.js';
import type { Subject } from '../pass.js';
import { impliedBy, rivalsOf } from './platforms.js';
import { spell } from '../lex/pp-token.js';
import { DATA_MODEL_FLAGS, SIGNS_OF_MODELS } from '../macros/predefined.js';
import type { ScannedFile } from '../lex/scanned-file.js';
import type { Pin } from './solver.js';

const MAX_TERMS_SHOWN = 5;
/** Each trial reads the file again. Past these, the pins in doubt are all named. */
const MAX_TRIALS = 12;

/** A least part of `candidates` with which, beside `certain`, the test holds. It holds with them all. */
export function neededPins(
  certain: readonly Pin[],
  candidates: readonly Pin[],
  holds: (pins: Pin[]) => boolean,
): Pin[] {
  let trials = 0;
  const search = (given: Pin[], open: readonly Pin[], isNew: boolean): Pin[] => {
    if (open.length === 0 || (isNew && trials++ < MAX_TRIALS && holds(given))) return [];
    if (open.length === 1) return [...open];
    const [front, back] = [open.slice(0, open.length >> 1), open.slice(open.length >> 1)];
    const ofBack = search([...given, ...front], back, true);
    return [...search([...given, ...ofBack], front, ofBack.length > 0), ...ofBack];
  };
  return search([...certain], candidates, true);
}

/** The chosen pins, and those of `all` that follow from them. */
export function withImplied(chosen: readonly Pin[], all: readonly Pin[]): Pin[] {
  const defined = chosen.filter(({ macro }) => macro.kind === 'pinned').map(({ macro }) => macro.name.text);
  const implied = defined.flatMap((name) => impliedBy(name) ?? []);
  const following = new Set([...implied, ...[...defined, ...implied].flatMap(rivalsOf)]);
  return all.filter((pin) => chosen.includes(pin) || following.has(pin.macro.name.text));
}

/** The pins, and the macros that the branches around `offset` need to be undefined. */
export function describeCondition(
  pins: readonly Pin[],
  { file, dataModel }: Subject,
  offset: number | undefined,
  taken: ReadonlySet<Directive>,
): string | undefined {
  const named = new Set(pins.flatMap(({ macro: { name } }) => [name.text, ...rivalsOf(name.text)]));
  const branches = offset === undefined ? [] : branchesAround(file, offset).reverse();
  const absent = branches
    .flatMap((branch) => testsOf(branch).flatMap((test) => absenceShownBy(file, test, test === branch) ?? []))
    .filter((name) => !named.has(name) && !DATA_MODEL_FLAGS.includes(name));
  const tests = pins.some(({ hasValue }) => hasValue)
    ? [...branches.toReversed().flatMap(testsOf), ...taken, ...file.directives.filter(({ kind }) => kind === 'if')]
    : [];
  const quoted = pins.flatMap((pin) => testInPlaceOf(pin, file, tests) ?? []);
  const termOf = (name: string, own: string): string => {
    const test = quoted.find((each) => mentions(file, each, name));
    return test ? spellTest(file, test, taken.has(test)) : own;
  };
  const ofPins = pins.map(({ macro, description }) => termOf(macro.name.text, description));
  const terms = [...new Set([...ofPins, ...absent.map((name) => termOf(name, `!defined(${name})`))])];
  if (dataModel) terms.unshift(SIGNS_OF_MODELS[dataModel] ?? '');
  const shown = terms.length > MAX_TERMS_SHOWN ? [...terms.slice(0, MAX_TERMS_SHOWN), '...'] : terms;
  return shown.length > 0 ? shown.join(' && ') : undefined;
}

/** A value that the source does not give is our own invention, so the test that it was chosen for is named instead. */
function testInPlaceOf(pin: Pin, file: ScannedFile, tests: readonly Directive[]): Directive | undefined {
  const isOwn = (test: Directive): boolean =>
    !test.keyword.endsWith('def') && mentions(file, test, pin.macro.name.text);
  const test = pin.hasValue ? tests.find(isOwn) : undefined;
  const words = test ? file.operandOf(test).map(({ text }) => text) : [];
  return ` ${words.join(' ')} `.includes(` ${pin.description} `) ? undefined : test;
}

function mentions(file: ScannedFile, test: Directive, name: string): boolean {
  // Most tests of a file do not, and are not worth lexing.
  const mayMention = test.kind !== 'else' && file.source.text.slice(test.operandStart, test.end).includes(name);
  return mayMention && file.operandOf(test).some(({ text }) => text === name);
}

function spellTest(file: ScannedFile, test: Directive, holds: boolean): string {
  const operand = file.operandOf(test);
  const text = spell(operand);
  if (holds) return text.includes('||') ? `(${text})` : text;
  if (operand.length === 2 && text.startsWith('!')) return text.slice(1).trim();
  return operand.length === 1 ? `!${text}` : `!(${text})`;
}

/** The macro that is undefined if this test, which asks nothing else, comes out so. */
function absenceShownBy(file: ScannedFile, test: Directive, outcome: boolean): string | undefined {
  const words = file.wordsOf(test);
  const spelling = test.keyword.endsWith('def')
    ? `${test.keyword.endsWith('ndef') ? '! ' : ''}defined ${words[0]}`
    : words.join(' ');
  const [, negation, name] = /^(! )?defined (\w+)$/.exec(spelling) ?? [];
  return outcome === (negation !== undefined) ? name : undefined;
}
