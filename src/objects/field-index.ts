// From a field or a function to the bodies, in any file, that name it.

import { memoized } from '../source/memoized.js';
import { compareText } from '../source/paths.js';
import { unpack, type Body, type ObjectFacts } from './facts.js';
import { FieldStory } from './field-story.js';

/** A file's bodies, and those among them that hold each name. */
interface Unpacked {
  readonly bodies: readonly Body[];
  readonly byName: ReadonlyMap<string, readonly Body[]>;
}

export class FieldIndex {
  private readonly files = new Map<string, ObjectFacts[]>();
  private readonly stories = new Map<string, FieldStory>();
  private readonly unpacked = new Map<ObjectFacts, Unpacked>();

  constructor(all: readonly ObjectFacts[]) {
    for (const facts of all.toSorted((a, b) => compareText(a.path, b.path)))
      for (const name of facts.names.split('\n')) memoized(this.files, name, () => []).push(facts);
  }

  filesNaming(name: string): readonly ObjectFacts[] {
    return this.files.get(name) ?? [];
  }

  /** Those with an event of that name. */
  bodiesNaming(name: string, among: Iterable<ObjectFacts> = this.filesNaming(name)): Body[] {
    return [...among].flatMap((facts) => this.open(facts).byName.get(name) ?? []);
  }

  /** One for each overload and configuration. */
  bodiesOf(name: string, path: string): Body[] {
    const files = this.filesNaming(name).filter((facts) => facts.path === path);
    return files.flatMap((facts) => this.open(facts).bodies.filter((body) => body.name === name));
  }

  storyOf(key: string): FieldStory {
    return memoized(this.stories, key, () => new FieldStory(key, this));
  }

  private open(facts: ObjectFacts): Unpacked {
    return memoized(this.unpacked, facts, () => {
      const bodies = unpack(facts);
      const byName = new Map<string, Body[]>();
      for (const body of bodies)
        for (const name of new Set(body.events.map((event) => event.name))) memoized(byName, name, () => []).push(body);
      return { bodies, byName };
    });
  }
}
