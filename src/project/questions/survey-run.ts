// Carries out one survey: visits each declaration that holds the name, in as few configurations as show them all.

import type { Survey, SurveyResult } from '../../flow/callees/project.js';
import type { UnitFlow } from '../../flow/callees/unit-flow.js';
import { siteOf } from '../../preprocess/token.js';
import { isTable, spanOfChunk } from '../../preprocess/configs/touched-chunks.js';
import type { Chunk } from '../../preprocess/unit.js';
import { kindOf } from '../../source/file-kind.js';
import { attempt } from '../../source/system-error.js';
import type { Mentions } from './mentions.js';
import type { OpenFile } from './open-files.js';

export class SurveyRun<Fact> {
  private readonly facts = new Map<string, Fact>();
  private readonly visited = new Set<Chunk>();
  /** The units of sources, in which their headers are read too. */
  private readonly sourceUnits: UnitFlow[] = [];
  private isComplete = true;

  constructor(
    private readonly survey: Survey<Fact>,
    private readonly name: string,
    private readonly mentions: Mentions,
    private readonly open: (path: string, needsAllConfigurations: boolean) => OpenFile,
  ) {}

  run(): SurveyResult<Fact> {
    const files = [...this.mentions.offsets];
    const isSource = (path: string): boolean => kindOf(path)?.role === 'source';
    for (const [path, offsets] of files) if (isSource(path)) this.readFile(path, new Set(offsets));
    for (const [path, offsets] of files) if (!isSource(path)) this.readHeader(path, new Set(offsets));
    return { facts: [...this.facts.values()], isComplete: this.isComplete, isOverBudget: false };
  }

  private readHeader(path: string, unseen: Set<number>): void {
    for (const unit of this.sourceUnits) {
      const chunks = unit.source.segments.flatMap((segment) =>
        segment.chunks[0]?.file.path === path ? segment.chunks : [],
      );
      if (chunks.length === 0) continue;
      const naming = chunks.filter((chunk) => this.isNamedIn(chunk));
      this.readChunks(naming, unit, path, unseen);
      break;
    }
    if (unseen.size > 0) this.readFile(path, unseen);
  }

  private readFile(path: string, unseen: Set<number>): void {
    const [first] = this.open(path, false).units;
    this.isComplete &&= first !== undefined;
    if (!first) return;
    this.sourceUnits.push(first);
    const offsets = [...unseen];
    this.readChunks(this.naming(first.source.ownChunks, offsets, unseen), first, path, unseen);
    // A macro may drop its argument, so an offset without a token was skipped only if a skipped branch holds a name.
    const skipped = unseen.size > 0 ? first.source.skippedNames() : undefined;
    if (![...this.mentions.names].some((name) => skipped?.has(name))) return;
    for (const unit of this.open(path, true).units.slice(1)) {
      this.readChunks(this.naming(unit.source.chunksToCheck, offsets, unseen), unit, path, unseen);
    }
    this.isComplete &&= unseen.size === 0;
  }

  /** Only those in whose text the name or its macro stands, so that no other body is expanded. */
  private naming(chunks: readonly Chunk[], offsets: readonly number[], unseen: Set<number>): Chunk[] {
    return chunks.filter((chunk) => {
      const { start = 0, end = 0 } = spanOfChunk(chunk) ?? {};
      const within = offsets.filter((offset) => start <= offset && offset < end);
      if (within.length === 0) return !hasBody(chunk) && this.isNamedIn(chunk);
      if (this.survey.mayTell?.(chunk) !== false) return this.isNamedIn(chunk);
      for (const offset of within) unseen.delete(offset);
      return false;
    });
  }

  private isNamedIn({ tokens }: Chunk): boolean {
    return tokens.some(({ text }) => text === this.name);
  }

  private readChunks(chunks: readonly Chunk[], unit: UnitFlow, path: string, unseen: Set<number>): void {
    for (const chunk of chunks) {
      for (const token of chunk.tokens) {
        if (token.text !== this.name) continue;
        const { file, start, end } = siteOf(token);
        if (file.path !== path) continue;
        if (!token.expansion) unseen.delete(start);
        else for (const offset of unseen) if (start <= offset && offset < end) unseen.delete(offset);
      }
      if (this.visited.has(chunk)) continue;
      this.visited.add(chunk);
      const bound = attempt(() => unit.model.bind(chunk));
      this.isComplete &&= bound !== undefined && !bound.failure;
      for (const fact of bound ? this.survey.collect(chunk, this.name, unit) : [])
        this.facts.set(keyOfFact(fact), fact);
    }
  }
}

function hasBody(chunk: Chunk): boolean {
  return chunk.isFunction || isTable(chunk);
}

function keyOfFact(fact: unknown): string {
  return JSON.stringify(fact, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value));
}
