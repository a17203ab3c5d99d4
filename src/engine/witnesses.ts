// The other files that have a say on the makers of the linted ones: those that name an unset field, or the maker.

import { evidenceOn, isSettled, isWorthJudging } from '../objects/evidence.js';
import { isOfClass, PackedBodies, wordOf, type ObjectFacts, type UnsetField } from '../objects/facts.js';
import { FieldIndex } from '../objects/field-index.js';
import { MAX_RELAYS } from '../objects/second-steps.js';
import type { NameIndex } from '../project/names/name-index.js';
import { kindOf } from '../source/file-kind.js';
import { memoized } from '../source/memoized.js';
import { compareText } from '../source/paths.js';
import type { FileFacts } from './facts.js';
import { DEFINE } from './plan/macro-contexts.js';
import type { ProjectView } from './plan/project.js';
import { textOf } from './text-of.js';

interface View extends Pick<ProjectView, 'reader' | 'files'> {
  index(): Pick<NameIndex, 'filesNaming'>;
}

/** `factsOf` is asked for each file once, and never for a linted one. */
export async function witnessesOf(
  linted: readonly FileFacts[],
  view: View,
  factsOf: (paths: readonly string[]) => Promise<readonly FileFacts[]>,
): Promise<ObjectFacts[]> {
  const own = linted.flatMap(({ objects = [] }) => objects);
  const makers = own.flatMap((facts) => facts.makers).filter(isWorthJudging);
  const search = new Search(view, new Set(linted.map(({ path }) => path)));
  if (makers.length === 0 || view.files().every((path) => search.known.has(path))) return [];

  const witnesses: ObjectFacts[] = [];
  const index = new FieldIndex(own);
  for (const maker of makers) {
    const open = evidenceOn(maker, index).filter((evidence) => !isSettled(evidence, maker));
    for (const { field } of open) search.addField(field, isOfClass(maker));
  }
  let called = new Set(makers.filter(({ isReturned }) => isReturned).map(({ name }) => name));
  for (let round = 0; round <= MAX_RELAYS; round++) {
    for (const name of called) search.addName(name.slice(name.lastIndexOf(':') + 1));
    witnesses.push(...(await factsOf(search.take())).flatMap(({ objects = [] }) => objects));
    called = relaysOf(called, [...own, ...witnesses]);
  }
  return witnesses;
}

function relaysOf(called: ReadonlySet<string>, files: readonly ObjectFacts[]): Set<string> {
  const bodies = (called.size === 0 ? [] : files).flatMap((facts) => {
    const named = facts.names.split('\n').filter((name) => called.has(name));
    const packed = named.length > 0 ? new PackedBodies(facts) : undefined;
    return named.flatMap((name) => packed?.naming(name) ?? []);
  });
  return new Set(
    bodies
      .filter(({ events }) => events.some(({ role, name }) => role === 'relays' && called.has(name)))
      .map(({ name }) => name),
  );
}

class Search {
  private found: string[] = [];
  private readonly sought = new Set<string>();
  private readonly texts = new Map<string, string>();

  constructor(
    private readonly view: View,
    readonly known: Set<string>,
  ) {}

  take(): string[] {
    return this.found.splice(0).sort(compareText);
  }

  /** Only a method names a field without its object. */
  addField({ key, at }: UnsetField, isMember: boolean): void {
    const name = wordOf(key);
    const use = isMember ? `\\b${name}\\b` : `(?:\\.|->|,)\\s*${name}\\b`;
    this.add(name, use, at.path);
    // Another source may repeat the definition.
    const record = kindOf(at.path)?.role === 'source' ? /(\w+)\{/.exec(key)?.[1] : undefined;
    if (record) this.add(record, `(?:struct|class)\\s+${record}\\s*[{:][^]*${use}`, undefined);
  }

  addName(name: string, declaredIn?: string): void {
    this.add(name, `\\b${name}\\b`, declaredIn);
  }

  private add(name: string, source: string, declaredIn: string | undefined): void {
    const key = `${source} ${declaredIn}`;
    if (!/^\w+$/.test(name) || this.sought.size === this.sought.add(key).size) return;
    const pattern = new RegExp(source);
    for (const path of this.view.index().filesNaming({ name, declaredIn })) {
      const isHeader = kindOf(path)?.role !== 'source';
      if (this.known.has(path) && !isHeader) continue;
      const text = memoized(this.texts, path, () => textOf(path, this.view.reader));
      if (!pattern.test(text)) continue;
      if (this.known.size < this.known.add(path).size) this.found.push(path);
      for (const [definition, macro = ''] of isHeader ? text.matchAll(DEFINE) : [])
        if (pattern.test(definition)) this.addName(macro, path);
    }
  }
}
