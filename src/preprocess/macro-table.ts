// The macros in force, kept in the slots of their names, and a record of which ones a stretch of code depended on.

import type { Name } from './lexicon.js';
import { isPresent, type Macro } from './macro.js';

/** Names with their macros, as two lists of one length. */
export class Bindings {
  readonly names: Name[] = [];
  readonly macros: (Macro | undefined)[] = [];

  add(name: Name, macro: Macro | undefined): void {
    this.names.push(name);
    this.macros.push(macro);
  }
}

/** What a stretch of code asked of the table, before it changed the answer itself, and what it changed. */
export class MacroEffects {
  readonly values = new Bindings();
  /** Only tested with `defined`, so any definition serves as well as another. */
  readonly present: Name[] = [];
  readonly absent: Name[] = [];
  readonly writes = new Bindings();
}

export class MacroTable {
  /** Every change since `reset`, in order. */
  journal = new Bindings();
  private pinned: Name[] = [];
  private effects: MacroEffects | undefined = undefined;
  private recording = 0;

  reset(): void {
    for (const name of this.journal.names) name.macro = undefined;
    for (const name of this.pinned) name.macro = undefined;
    this.journal = new Bindings();
    this.pinned = [];
    this.effects = undefined;
  }

  /** Until `reset`, no `#define` or `#undef` changes this name. */
  pin(macro: Macro): void {
    macro.name.macro = macro;
    this.pinned.push(macro.name);
  }

  lookup(name: Name): Macro | undefined {
    if (name.valueKnownIn !== this.recording) {
      name.valueKnownIn = name.presenceKnownIn = this.recording;
      this.effects?.values.add(name, name.macro);
    }
    return name.macro;
  }

  isDefined(name: Name): boolean {
    if (name.presenceKnownIn !== this.recording) {
      name.presenceKnownIn = this.recording;
      (isPresent(name.macro) ? this.effects?.present : this.effects?.absent)?.push(name);
    }
    return isPresent(name.macro);
  }

  set(name: Name, macro: Macro | undefined): void {
    if (name.macro?.isPin) {
      this.lookup(name);
      return;
    }
    name.macro = macro;
    name.valueKnownIn = name.presenceKnownIn = this.recording;
    this.journal.add(name, macro);
    this.effects?.writes.add(name, macro);
  }

  startRecording(): MacroEffects {
    this.recording++;
    return (this.effects = new MacroEffects());
  }

  stopRecording(): void {
    this.effects = undefined;
  }

  /** The recorded code would do the same again now. */
  agreesWith({ values, present, absent, writes }: MacroEffects): boolean {
    for (const name of present) if (!isPresent(name.macro)) return false;
    for (const name of absent) if (isPresent(name.macro)) return false;
    const { names, macros } = values;
    for (let index = 0; index < names.length; index++) {
      if (names[index]?.macro !== macros[index]) return false;
    }
    return this.pinned.length === 0 || !writes.names.some((name) => name.macro?.isPin);
  }

  /** Makes the changes from position `from` up to `to`. */
  apply({ names, macros }: Bindings, from = 0, to = names.length): void {
    for (let index = from; index < to; index++) {
      const name = names[index];
      if (name) this.set(name, macros[index]);
    }
  }
}
