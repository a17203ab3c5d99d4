// Ticks as the browser stores them: a key for each, so that two open pages do not undo each other. The value says
// which finding it is for, and the matcher finds that in a later report.

import { match, type Known } from '../../select/matching.js';
import type { PageData, PageFinding } from '../html/data.js';

const PREFIX = 'cinit-lint reviewed ';

interface Tick extends Known {
  key: string;
  project: string;
}

/** The key of each ticked finding, by its fingerprint. */
export function ticksIn(store: Storage, { findings, owners, project }: PageData): Map<string, string> {
  const keys = new Map<string, string>();
  // 0.1.0 stored an empty value under the fingerprint.
  for (const finding of findings) {
    const candidates = [finding.fingerprint, ...(finding.formerFingerprints ?? [])].map((each) => PREFIX + each);
    const key = candidates.find((each) => store.getItem(each) === '');
    if (key !== undefined) keys.set(finding.fingerprint, key);
  }
  const ownersByPath = new Map(owners);
  const hasLeft = (tick: Tick): boolean =>
    tick.project === project && !ownersByPath.get(tick.path)?.includes(tick.owner ?? '');
  const open = findings.filter(({ fingerprint }) => !keys.has(fingerprint));
  const present = open.map(({ identity, fingerprint }) => ({ ...identity, fingerprint }));
  for (const [{ fingerprint }, { key }] of match(present, storedIn(store), { hasLeft })) keys.set(fingerprint, key);
  return keys;
}

/** Gives each tick of 0.1.0 the identity of its finding. */
export function upgradeTicks(store: Storage, keys: ReadonlyMap<string, string>, { findings, project }: PageData): void {
  for (const finding of findings) {
    const key = keys.get(finding.fingerprint);
    if (key !== undefined && store.getItem(key) === '') store.setItem(key, valueOf(finding, project));
  }
}

/** Gives the key. Another copy of the mistake may have had the fingerprint before. */
export function addTick(store: Storage, finding: PageFinding, project: string): string {
  let key = PREFIX + finding.fingerprint;
  while (store.getItem(key) !== null) key += '+';
  store.setItem(key, valueOf(finding, project));
  return key;
}

function valueOf({ identity }: PageFinding, project: string): string {
  return JSON.stringify({ ...identity.known, project });
}

function storedIn(store: Storage): Tick[] {
  return Array.from({ length: store.length }, (_, index) => store.key(index) ?? '').flatMap((key) => {
    const value = key.startsWith(PREFIX) ? store.getItem(key) : null;
    return value ? { ...(JSON.parse(value) as Tick), key } : [];
  });
}
