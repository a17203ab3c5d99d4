// Works out answers on demand, each once, to any depth, and notes what each was drawn from.
//
// Questions that wait on each other in a cycle all get no answer. Which of them was asked first makes no difference,
// since each stops at the same place: the one question through which it waits on the cycle. Their askers then put the
// cut form of the question, to which the calls that close the cycle are calls of unseen functions.
//
// A computation that is part of a cycle, or that waits on too long a chain, is abandoned: its further questions get no
// answer, and its result is dropped. So it may keep nothing that it has drawn from an answer, except in its result.

/** What an answer was drawn from, as text that a later run can check. */
export type Source = string;

export interface Remembered {
  readonly answer: unknown;
  readonly sources: readonly Source[];
  /** The questions of the cycle that it is part of. */
  readonly cycle?: readonly string[];
}

/** By question. */
export type Answers = ReadonlyMap<string, Remembered>;

export interface Computation<Answer> {
  /** The same in every thread and run. */
  readonly key: string;
  readonly memory: Map<string, Remembered>;
  compute(): Answer | undefined;
  /** It takes the questions that are part of a cycle as unanswered, and does not go on to their cut forms. */
  readonly isCut?: boolean;
  /** May put fewer sources in the place of those that the answer was drawn from. */
  readonly condense?: ((sources: Source[]) => Source[]) | undefined;
}

export interface Reply<Answer> {
  readonly answer: Answer | undefined;
  /** There is none because of a cycle, and the asker may put the question again in its cut form. */
  readonly mayCut: boolean;
}

interface Frame {
  readonly question: Computation<unknown>;
  readonly sources: Set<Source>;
}

/** Past this nesting all that runs is abandoned, and taken up again from the innermost question outwards. */
const MAX_NESTING = 16;
const NO_REPLY: Reply<never> = { answer: undefined, mayCut: false };

export class Evaluator {
  /** Of all that was asked from outside since this was last replaced. */
  sources = new Set<Source>();
  /** The open questions, each waiting on the next. */
  private readonly frames: Frame[] = [];
  private readonly positions = new Map<string, number>();
  /** Those that are being computed. The last is abandoned unless it is also the last of `frames`. */
  private readonly running: Frame[] = [];

  get isIdle(): boolean {
    return this.running.length === 0;
  }

  ask<Answer>(question: Computation<Answer>): Reply<Answer> {
    const { key, memory } = question;
    const asker = this.running.at(-1);
    if (asker === this.frames.at(-1) && !memory.has(key)) this.evaluate(question);
    if (asker !== this.frames.at(-1)) return NO_REPLY;
    const { answer, sources = [], cycle } = memory.get(key) ?? {};
    for (const source of sources) this.drawOn(source);
    if (asker && cycle?.includes(asker.question.key)) this.closeCycle(this.frames.length - 1, cycle);
    return { answer: answer as Answer | undefined, mayCut: cycle !== undefined && !asker?.question.isCut };
  }

  drawOn(source: Source): void {
    (this.running.at(-1) ?? this).sources.add(source);
  }

  private evaluate(question: Computation<unknown>): void {
    const position = this.positions.get(question.key);
    if (position !== undefined) return this.closeCycle(position);
    this.positions.set(question.key, this.frames.length);
    this.frames.push({ question, sources: new Set() });
    if (this.running.length >= MAX_NESTING) return;
    if (this.running.length > 0) return this.runLast();
    try {
      while (this.frames.length > 0) this.runLast();
    } finally {
      this.running.length = 0;
      this.dropFrom(0);
    }
  }

  private runLast(): void {
    const frame = this.frames.at(-1);
    if (!frame) return;
    this.running.push(frame);
    const answer = frame.question.compute();
    this.running.pop();
    if (frame !== this.frames.at(-1)) return;
    const { key, memory, condense } = frame.question;
    memory.set(key, { answer, sources: condense?.([...frame.sources]) ?? [...frame.sources] });
    this.dropFrom(this.frames.length - 1);
  }

  private closeCycle(position: number, known?: readonly string[]): void {
    const members = this.dropFrom(position);
    const cycle = known ?? members.map(({ question }) => question.key);
    const sources = [...new Set(members.flatMap((member) => [...member.sources]))];
    for (const { question } of members) question.memory.set(question.key, { answer: undefined, sources, cycle });
  }

  private dropFrom(position: number): Frame[] {
    const dropped = this.frames.splice(position);
    for (const { question } of dropped) this.positions.delete(question.key);
    return dropped;
  }
}
