// Preprocessed files whose declarations are bound when they are asked for. The last few stay open.

import type { UnitFlow } from '../../flow/callees/unit-flow.js';
import type { IncludeLookup, Unit } from '../../preprocess/unit.js';
import type { SourceError } from '../../source/source-file.js';
import type { FileJob } from '../../engine/facts.js';
import type { Source } from './evaluator.js';

/** Files stay open until the tokens that they hold add up to this, or their number to that. */
const MAX_OPEN_TOKENS = 500_000;
const MAX_OPEN_FILES = 400;
/** What a unit keeps for each stretch of a header, of which it may have thousands. */
const TOKENS_PER_SEGMENT = 2;

export interface OpenFile {
  readonly job: FileJob;
  /** The default configuration comes first. */
  readonly units: readonly UnitFlow[];
  readonly hasAllConfigurations: boolean;
  readonly lookups: IncludeLookup[];
  /** What ended the list of units early. */
  readonly failure: unknown;
  /** The headers that are there, and could not be read. */
  readonly unreadable: readonly SourceError[];
  /** Its text and its headers, as a cache can check them. */
  source?: Source | undefined;
}

export interface Opener {
  open(job: FileJob, hasAllConfigurations: boolean): OpenFile;
  /** `name` tells the units of one file from those of another. */
  flowOf(unit: Unit, name?: string, model?: UnitFlow['model']): UnitFlow;
}

export class OpenFiles {
  /** While a file is linted, it also answers the questions that come back to it. */
  linted: OpenFile | undefined;
  /** In the order of their last use. */
  private files: OpenFile[] = [];

  constructor(
    private readonly opener: Opener,
    private readonly jobFor: (path: string) => FileJob,
  ) {}

  get(path: string, needsAllConfigurations: boolean): OpenFile {
    if (this.linted?.job.path === path) return this.linted;
    const at = this.files.findLastIndex(({ job }) => job.path === path);
    const [known] = at < 0 ? [] : this.files.splice(at, 1);
    const isEnough = known && (known.hasAllConfigurations || !needsAllConfigurations);
    if (!isEnough) this.makeRoom();
    const file = isEnough ? known : this.opener.open(this.jobFor(path), needsAllConfigurations);
    this.files.push(file);
    return file;
  }

  /** An open file grows as its bodies are asked for, so all are weighed anew. */
  private makeRoom(): void {
    let tokens = 0;
    const lastClosed = this.files.findLastIndex((file) => (tokens += tokensOf(file)) > MAX_OPEN_TOKENS);
    this.files = this.files.slice(lastClosed + 1).slice(1 - MAX_OPEN_FILES);
  }

  closeAll(): void {
    this.files = [];
  }
}

/** Most of a file's weight is its trees. One that is read in all configurations defers no body, and holds all its tokens. */
function tokensOf({ units, hasAllConfigurations }: OpenFile): number {
  let tokens = 0;
  for (const { model, source } of units) tokens += model.parsedTokens + source.segments.length * TOKENS_PER_SEGMENT;
  for (const chunk of hasAllConfigurations ? (units[0]?.source.ownChunks ?? []) : []) tokens += chunk.tokens.length / 2;
  return tokens;
}
