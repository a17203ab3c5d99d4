// Describes a finding's statement and function without their names, so that it is known again after a rename or a move.

import { digest, digestOfData } from '../source/digest.js';
import { memoized } from '../source/memoized.js';
import { NAME_DIGITS, STATEMENT_DIGITS, type Shape } from './matching.js';
import { isName, type Outline, type Owner, type Word } from './owners.js';

const MAX_WORDS_AROUND = 100;
const MAX_NAMES = 16;
/** Of a longer body, those with the lowest digests stand for all. */
const MAX_STATEMENTS = 12;
const SHAPE_DIGITS = 12;
const ENDS: ReadonlySet<string> = new Set([';', '{', '}']);
/** After these, a name may be spelt like a variable's and be another. */
const QUALIFIERS: ReadonlySet<string> = new Set(['.', '->', 'struct', 'union', 'enum', 'goto']);

export class Shapes {
  private readonly ofOwner = new Map<Owner | undefined, { body: string; names: string }>();

  constructor(private readonly outline: Outline) {}

  /** `namesInOwner` are the digests of all names in the function. */
  at(start: number, end: number): { shape: Shape; namesInOwner: string } {
    const { words, owners } = this.outline;
    const first = indexAt(words, start);
    let [from, to] = [first, first];
    while (from > 0 && first - from < MAX_WORDS_AROUND && !ENDS.has(words[from - 1]?.text ?? '')) from--;
    while (to < words.length && to - first < MAX_WORDS_AROUND && !ENDS.has(words[to]?.text ?? '')) to++;
    const statement = words.slice(from, to);
    const names = namesIn(statement);
    const pattern = statement.map((word, at) => (isName(word.text) ? names.indexOf(nameAt(statement, at)) : word.text));
    const owner = owners.findLast((each) => each.from <= first && first < each.to);
    const { body, names: namesInOwner } = memoized(this.ofOwner, owner, () => this.describe(owner));
    const shape = {
      owner: owner?.name ?? '',
      shape: digestOfData(pattern, first - from, Math.min(indexAt(words, end), to) - first).slice(0, SHAPE_DIGITS),
      names: digestsOf(names.slice(0, MAX_NAMES)),
      body,
    };
    return { shape, namesInOwner };
  }

  private describe(owner: Owner | undefined): { body: string; names: string } {
    const { words } = this.outline;
    const text = words.slice(owner?.body ?? 0, owner?.to ?? 0).map(({ text }) => (isName(text) ? '_' : text));
    const statements = new Set(text.join(' ').split(/ ?[;{}] ?/));
    const digests = [...statements].filter(Boolean).map((statement) => digest(statement).slice(0, STATEMENT_DIGITS));
    const names = digestsOf(namesIn(words.slice(owner?.from ?? 0, owner?.to ?? 0)));
    return { body: digests.sort().slice(0, MAX_STATEMENTS).join(''), names };
  }
}

/** Of the first word that starts at the offset or later. */
function indexAt(words: readonly Word[], offset: number): number {
  let [low, high] = [0, words.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((words[middle]?.start ?? 0) < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

function nameAt(words: readonly Word[], at: number): string {
  return `${QUALIFIERS.has(words[at - 1]?.text ?? '') ? '.' : ''}${words[at]?.text}`;
}

function namesIn(words: readonly Word[]): string[] {
  return [...new Set(words.flatMap(({ text }, at) => (isName(text) ? nameAt(words, at) : [])))];
}

function digestsOf(names: readonly string[]): string {
  return names.map((name) => digest(name).slice(0, NAME_DIGITS)).join('');
}
