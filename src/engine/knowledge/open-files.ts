// Preprocessed files whose declarations are bound when they are asked for. The last few stay open.

import type { UnitFlow } from '../../flow/unit-flow.js';
import type { IncludeLookup } from '../../preprocess/unit.js';
import type { FileJob } from '../facts.js';
import type { Source } from './evaluator.js';

/** Files stay open until their own tokens add up to this, or their number to that. */
const MAX_OPEN_TOKENS = 1_000_000;
const MAX_OPEN_FILES = 200;

export interface OpenFile {
  readonly job: FileJob;
  /** The default configuration comes first. */
  readonly units: readonly UnitFlow[];
  readonly hasAllConfigurations: boolean;
  readonly lookups: IncludeLookup[];
  /** What ended the list of units early. */
  readonly failure: unknown;
  /** Its text and its headers, as a cache can check them. */
  source?: Source | undefined;
}

export type Opener = (job: FileJob, hasAllConfigurations: boolean) => OpenFile;

export class OpenFiles {
  /** In the order of their last use. */
  private readonly files = new Map<string, OpenFile>();
  private tokens = 0;

  constructor(
    private readonly opener: Opener,
    private readonly jobFor: (path: string) => FileJob,
  ) {}

  get(path: string, needsAllConfigurations: boolean): OpenFile {
    const known = this.files.get(path);
    const isEnough = known && (known.hasAllConfigurations || !needsAllConfigurations);
    return this.keep(path, isEnough ? known : this.opener(this.jobFor(path), needsAllConfigurations));
  }

  keep(path: string, file: OpenFile): OpenFile {
    this.close(path);
    this.files.set(path, file);
    this.tokens += tokensOf(file);
    for (const oldest of this.files.keys()) {
      if (oldest === path || (this.tokens <= MAX_OPEN_TOKENS && this.files.size <= MAX_OPEN_FILES)) break;
      this.close(oldest);
    }
    return file;
  }

  close(path: string): void {
    const file = this.files.get(path);
    if (file) this.tokens -= tokensOf(file);
    this.files.delete(path);
  }

  closeAll(): void {
    this.files.clear();
    this.tokens = 0;
  }
}

function tokensOf({ units }: OpenFile): number {
  return units[0]?.source.ownChunks.reduce((sum, chunk) => sum + (chunk.outline ?? chunk.tokens).length, 0) ?? 0;
}
