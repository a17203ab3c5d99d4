// Weighs each field that a maker leaves unset, after Engler's "Bugs as deviant behavior": a reader expects a value, no
// second step gives it one, and the rest of the project shows that the maker was meant to.

import type { Location } from '../source/source-file.js';
import type { Doubt } from '../verdict/doubts.js';
import { isOfClass, recordPartOf, wordOf, WRITES, type Event, type Maker, type UnsetField } from './facts.js';
import type { FieldIndex } from './field-index.js';
import type { FieldStory, Use } from './field-story.js';
import { secondStepOf } from './second-steps.js';

/** A maker that leaves more fields than this, and more than it sets, leaves the object to others. */
const MAX_UNSET = 12;

/** A class that leaves no more than this unset is no mere shell, however little it sets. */
const FEW = 3;
/** So many other makers that set a field make a habit. */
const MIN_SIBLINGS = 3;
const SETUP = /init|reset|set_?up|open|start|begin|create|prepare|configure|construct/i;

export interface Evidence {
  readonly field: UnsetField;
  /** The read that most plainly expects a value. */
  readonly readAt: Location | undefined;
  /** Another maker's write. */
  readonly sibling: Use | undefined;
  /** Each caller of the maker sets it next. */
  readonly isSetNext: boolean;
  readonly doubts: readonly Doubt[];
}

export function isWorthJudging({ kind, unset, setCount }: Maker): boolean {
  const isThinlyLent = setCount < unset.length * 2 && (setCount === 0 || !unset.some(({ mayBeRead }) => mayBeRead));
  if (
    kind === 'given' ||
    ((kind === 'copied' || kind === 'heap') && setCount === 0) ||
    (kind === 'lent' && isThinlyLent)
  )
    return false;
  return kind === 'grown' || unset.length <= MAX_UNSET || unset.length <= setCount;
}

/** No fact of another file can lift these. */
export function isSettled({ doubts }: Evidence, { name: maker }: Maker): boolean {
  return doubts.some(
    ({ kind, name }) =>
      kind === 'same-mistake' || kind === 'left-to-others' || (kind === 'second-step' && name === maker),
  );
}

export function evidenceOn(maker: Maker, index: FieldIndex): Evidence[] {
  if (!isWorthJudging(maker)) return [];
  index.makeRoom();
  const stories = maker.unset.map((field) => ({ field, story: index.storyOf(field.key) }));
  return stories.map(({ field, story }) => {
    const others = stories.flatMap((other) => (other.story === story ? [] : other.story));
    const read = bestRead(maker, story);
    const sibling = siblingOf(maker, story);
    const step = secondStepOf(maker, field, story, index);
    const isReported = index.filesNaming(`${maker.name} ${wordOf(field.key)}`).length > 0;
    const doubts: Doubt[] = isReported
      ? [{ kind: 'same-mistake' }]
      : field.readAt
        ? []
        : [
            ...(step ? [step] : []),
            ...(read ? doubtsOn({ maker, field, story, others, read, sibling }) : [{ kind: 'no-reader' } as const]),
          ];
    if (maker.presumed) doubts.push({ kind: 'presumed-allocator', name: maker.presumed });
    return { field, readAt: field.readAt ?? read?.at, sibling, isSetNext: step?.kind === 'second-step', doubts };
  });
}

function expectsValue({ role }: Use): boolean {
  return role !== 'read' && role !== 'copy';
}

/** It runs for every object, however early that was given up. */
function isInDestructor({ body }: Use): boolean {
  return body.name.includes('::~');
}

function isOfOtherClass({ body: { name } }: Use, { type }: Maker): boolean {
  return /^(\w+)::~?\1$/.test(name) && !name.startsWith(`${type}::`);
}

function bestRead({ at, condition }: Maker, story: FieldStory): Use | undefined {
  const rank = (use: Use): number => (isInDestructor(use) ? 0 : expectsValue(use) ? 1 : use.role === 'read' ? 2 : 3);
  const isNear = (use: Use): number => Number(use.at.path === at.path);
  const reads = story.firstReads().filter(({ body }) => body.condition === undefined || body.condition === condition);
  return reads.sort((a, b) => rank(a) - rank(b) || isNear(b) - isNear(a))[0];
}

function siblingOf(maker: Maker, { builds, key }: FieldStory): Use | undefined {
  const isOther = ({ at, body }: Use): boolean =>
    body.name !== maker.name || (maker.kind === 'constructor' && at.line !== maker.at.line);
  return builds.find((use) => use.name === key && use.body.name !== '' && isOther(use));
}

interface Case {
  readonly maker: Maker;
  readonly field: UnsetField;
  readonly story: FieldStory;
  /** Of the other fields that the maker leaves unset. */
  readonly others: readonly FieldStory[];
  readonly read: Use;
  readonly sibling: Use | undefined;
}

function doubtsOn(weighed: Case): Doubt[] {
  const { maker, field, story, others, read, sibling } = weighed;
  const setter = story.blindWrites[0]?.body.name;
  const unsure: Doubt[] = [
    setter === undefined ? { kind: 'one-kind-only' } : { kind: 'setter-may-come-first', name: setter },
  ];
  const isClass = isOfClass(maker);
  // A class's members that nothing reads say nothing of what its constructor was meant to do.
  const open = 1 + others.filter((other) => !isClass || other.firstReads().length > 0).length;
  const isThorough = maker.setCount >= open;
  const isNearlyComplete = maker.setCount >= maker.unset.length * 4;
  // A stub for another platform, whose readers are not built with it.
  if (maker.condition !== read.body.condition && isClass && maker.setCount * 4 < maker.unset.length)
    return [{ kind: 'left-to-others' }];
  if (isClass && sibling && isOfOtherClass(sibling, maker) && (!isInDestructor(read) || isOfOtherClass(read, maker)))
    return [{ kind: 'left-to-subclasses', name: sibling.body.name }];
  if (maker.isPool && !isNearlyComplete) return [{ kind: 'pool-may-be-zeroed', name: maker.presumed }];
  const isRenewed = read.body.events.some((event) => story.isWrite(event));
  if (maker.kind === 'grown' && maker.setCount === 0 && !expectsValue(read) && !isRenewed)
    return [{ kind: 'room-to-spare' }];
  if (isInDestructor(read)) return [];
  if (read.role === 'copy') return [{ kind: 'only-copied' }];
  if (maker.isEmpty && maker.isPlain && maker.setCount === 0) return [{ kind: 'left-to-others' }];
  // A constructor cannot fail, so it often leaves a branch to a flag that its users test.
  if (field.skipped !== undefined && !expectsValue(read) && (isClass || setter !== undefined)) return unsure;
  if (maker.kind === 'lent') return doubtsOnLent(weighed, unsure);
  if (setter === undefined && !sibling && (isThorough || maker.kind !== 'heap' || expectsValue(read))) return [];
  if (!isThorough && !(isClass && maker.unset.length <= FEW)) return [{ kind: 'left-to-others' }];
  if (!isClass && maker.setCount < maker.unset.length * 2) return unsure;
  // The users of a class with no constructor may be meant to set it.
  if (maker.kind === 'implicit' && (sibling || story.blindWrites.some(({ role }) => role !== 'switches-on')))
    return unsure;
  if (maker.isEmpty && sibling) return [{ kind: 'may-be-replaced' }];
  const setup = (sibling && isClass) || field.mayBeRead ? undefined : setupOf(weighed);
  if (setup) return [setup];
  if (expectsValue(read)) return [];
  const isOptional = story.blindWrites.every(({ isConditional }) => isConditional);
  return (sibling && isClass) || (isNearlyComplete && (isOptional || sibling)) ? [] : unsure;
}

/** A local is read by this call's callees or by none, so reads elsewhere in the project tell little. */
function doubtsOnLent({ maker, field, story }: Case, unsure: Doubt[]): Doubt[] {
  const others = new Set(story.builds.map(({ body }) => body.name)).size;
  const isDeviant = maker.setCount >= maker.unset.length * 4 || others >= MIN_SIBLINGS;
  if (field.mayBeRead && isDeviant) return [];
  if (!maker.isLost || maker.setCount < maker.unset.length * 2) return [{ kind: 'callee-condition' }];
  return unsure;
}

/** A function that readies the object, or starts the phase that the field belongs to. To switch it on is neither. */
function setupOf({ maker, story, others }: Case): Doubt | undefined {
  // In C, a function that sets all that the maker does is another maker, and no step after this one.
  const isMaker = (use: Use): boolean => !isOfClass(maker) && othersSetBy(use) >= Math.max(maker.setCount, FEW);
  const writes = story.blindWrites.filter((use) => use.role !== 'switches-on' && !isMaker(use));
  const isOutside = ({ body }: Use): boolean => isOfClass(maker) && !body.name.includes('::');
  const setsOthers = ({ body }: Use): boolean => others.some(({ sureSetters }) => sureSetters.has(body.name));
  const isNamedSo = ({ body: { name } }: Use): boolean => SETUP.test(name.slice(name.lastIndexOf(':') + 1));
  const step = story.blindWrites.find((use) =>
    use.isConditional
      ? isOutside(use) && use.name !== story.key
      : isOutside(use) || (setsOthers(use) && isNamedSo(use)),
  );
  if (step) return { kind: 'second-step', name: step.body.name };
  const setup = writes.find((use) => (!use.isConditional && (isNamedSo(use) || setsOthers(use))) || startsPhase(use));
  return setup && { kind: 'setter-may-come-first', name: setup.body.name };
}

/** It clears the field, among others of its record. */
function startsPhase(use: Use): boolean {
  const isToggle = use.body.events.some(({ name, role }) => name === use.name && role === 'switches-on');
  return use.role === 'resets' && !isToggle && othersSetBy(use) >= 2;
}

function othersSetBy({ name: key, body: { events } }: Use): number {
  const isOther = ({ name, role }: Event): boolean =>
    name !== key && recordPartOf(name) === recordPartOf(key) && WRITES.some((write) => write === role);
  return new Set(events.filter(isOther).map(({ name }) => name)).size;
}
