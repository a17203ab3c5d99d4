// From a field or a function to the bodies, in any file, that name it.

import { memoized } from '../source/memoized.js';
import { compareText } from '../source/paths.js';
import { PackedBodies, type Body, type ObjectFacts } from './facts.js';
import { FieldStory } from './field-story.js';

/** What has been unpacked is dropped, between two makers, once it comes from this many files. */
const MAX_OPEN_FILES = 12_000;

export class FieldIndex {
  private readonly files = new Map<string, ObjectFacts[]>();
  private readonly stories = new Map<string, FieldStory>();
  private readonly unpacked = new Map<ObjectFacts, PackedBodies>();

  constructor(all: readonly ObjectFacts[]) {
    for (const facts of all.toSorted((a, b) => compareText(a.path, b.path)))
      for (const name of facts.names.split('\n')) memoized(this.files, name, () => []).push(facts);
  }

  filesNaming(name: string): readonly ObjectFacts[] {
    return this.files.get(name) ?? [];
  }

  /** Those with an event of that name. */
  bodiesNaming(name: string, among?: ReadonlySet<ObjectFacts>): Body[] {
    return this.filesNaming(name).flatMap((facts) =>
      among?.has(facts) === false ? [] : this.open(facts).naming(name),
    );
  }

  /** One for each overload and configuration. */
  bodiesOf(name: string, path: string): Body[] {
    const files = this.filesNaming(name).filter((facts) => facts.path === path);
    return files.flatMap((facts) => this.open(facts).of(name));
  }

  storyOf(key: string): FieldStory {
    return memoized(this.stories, key, () => new FieldStory(key, this));
  }

  /** No story or body that was given out before may be used afterwards. */
  makeRoom(): void {
    if (this.unpacked.size > MAX_OPEN_FILES) for (const kept of [this.unpacked, this.stories]) kept.clear();
  }

  private open(facts: ObjectFacts): PackedBodies {
    return memoized(this.unpacked, facts, () => new PackedBodies(facts));
  }
}
