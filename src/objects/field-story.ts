// What the project does with one field: who sets it, and which reads can be the first thing that happens to it.

import {
  CALLS,
  READS,
  recordPartOf,
  untypedKeyOf,
  wholeKeyOf,
  wordOf,
  WRITES,
  type Body,
  type Event,
  type ObjectFacts,
} from './facts.js';
import type { FieldIndex } from './field-index.js';

export interface Use extends Event {
  readonly body: Body;
}

const isAmong = (roles: readonly string[], { role }: Event): boolean => roles.includes(role);

export class FieldStory {
  /** In makers: of a local, a fresh allocation or the object of a constructor. */
  readonly builds: Use[] = [];
  /** Of any object, and before the function has read it. */
  readonly blindWrites: Use[] = [];
  /** The functions that set it whenever they run, themselves or through a callee. */
  readonly sureSetters = new Set<string>();
  /** Those that may. */
  readonly setters = new Set<string>();
  /** The fields that some function sets together with it. */
  private readonly tags = new Set<string>();
  private readonly files: ReadonlySet<ObjectFacts>;
  private readonly bodies: readonly Body[];
  private readonly keys: readonly string[];
  private readonly protection = new Map<string, boolean>();
  private reads: readonly Use[] | undefined;

  constructor(
    readonly key: string,
    private readonly index: FieldIndex,
  ) {
    this.keys = [key, untypedKeyOf(key), wholeKeyOf(recordPartOf(key))];
    this.files = new Set(index.filesNaming(key));
    this.bodies = index.bodiesNaming(key);
    const others = this.keys.slice(1).flatMap((name) => index.bodiesNaming(name, this.files));
    for (const body of new Set([...this.bodies, ...others])) this.addWritesOf(body);
    this.addCallers(this.setters, () => true);
    this.addCallers(this.sureSetters, ({ isConditional }) => !isConditional);
  }

  isWrite(event: Event): boolean {
    return isAmong(WRITES, event) && this.keys.includes(event.name);
  }

  /** A call of a function that is sure to set it. A method of an object of unknown type goes by its name alone. */
  isStep(event: Event): boolean {
    const { name } = event;
    if (event.role !== 'calls' && event.role !== 'relays') return false;
    return (
      this.sureSetters.has(name) || (name.startsWith('::') && [...this.sureSetters].some((own) => own.endsWith(name)))
    );
  }

  /** Those that no write comes before, in their function or in all its callers, and that no tag guards. */
  firstReads(): readonly Use[] {
    const isRead = (event: Event): boolean => event.name === this.key && isAmong(READS, event);
    return (this.reads ??= this.bodies.flatMap((body) => {
      const reads = this.exposed(body, isRead);
      return reads.length > 0 && !this.isProtected(body.name) ? reads.map((event) => ({ ...event, body })) : [];
    }));
  }

  private addWritesOf(body: Body): void {
    let isRead = false;
    let isWritten = false;
    for (const event of body.events) {
      isRead ||= event.name === this.key && isAmong(READS, event);
      if (!this.isWrite(event)) continue;
      isWritten ||= event.name === this.key;
      if (event.role === 'builds') this.builds.push({ ...event, body });
      else if (!isRead) {
        this.blindWrites.push({ ...event, body });
        this.setters.add(body.name);
        if (!event.isConditional) this.sureSetters.add(body.name);
      }
    }
    for (const event of isWritten ? body.events : [])
      if (event.name !== this.key && (isAmong(WRITES, event) || event.role === 'count'))
        this.tags.add(wordOf(event.name));
  }

  private addCallers(names: Set<string>, counts: (call: Event) => boolean): void {
    names.delete('');
    for (const name of names) {
      for (const body of this.index.bodiesNaming(name, this.files)) {
        const isCall = (event: Event): boolean => event.name === name && event.role !== 'refers' && counts(event);
        const call = body.events.find(isCall);
        // Constructors share one name, and each answers for itself.
        if (call && /^(\w+)::\1$/.test(body.name)) this.builds.push({ ...call, name: this.key, body });
        else if (call && body.name !== '') names.add(body.name);
      }
    }
  }

  private exposed({ events }: Body, isSought: (event: Event) => boolean): Event[] {
    let written = Infinity;
    // No tag can tell of a start that nothing gives it.
    const isUnstarted = ({ role }: Event, position: number): boolean =>
      role === 'count' &&
      this.blindWrites.length + this.builds.length === 0 &&
      !events.slice(0, position).some((event) => this.isWrite(event));
    return events.filter((event, position) => {
      if (event.role === 'leaves' && event.at.line <= written) written = Infinity;
      const isExposed =
        written === Infinity && isSought(event) && (isUnstarted(event, position) || !this.isTagged(event));
      const writes = isAmong(CALLS, event)
        ? event.role !== 'refers' && (event.isConditional ? this.sureSetters : this.setters).has(event.name)
        : this.isWrite(event) && event.role !== 'builds';
      if (writes) written = Math.min(written, position);
      return isExposed;
    });
  }

  private isTagged({ guards }: Event): boolean {
    return guards.some((guard) => (guard === '()' ? this.blindWrites.length > 0 : this.tags.has(guard)));
  }

  /** A helper that is only called once the field is set. */
  private isProtected(name: string): boolean {
    const known = this.protection.get(name);
    if (known !== undefined) return known;
    // A call from within a cycle adds nothing to the others.
    this.protection.set(name, true);
    const callers = name === '' ? [] : this.index.bodiesNaming(name, this.files).filter((body) => body.name !== name);
    const isCall = (event: Event): boolean => event.name === name && isAmong(CALLS, event);
    const isProtected =
      callers.length > 0 &&
      callers.every(
        (body) =>
          !body.events.some((event) => event.name === name && event.role === 'refers') &&
          (this.exposed(body, isCall).length === 0 || this.isProtected(body.name)),
      );
    this.protection.set(name, isProtected);
    return isProtected;
  }
}
