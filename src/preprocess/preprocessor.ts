// The preprocessor's entry: turns a file into one unit for each configuration worth checking.

import { kindOf } from '../source/file-kind.js';
import type { GapSink } from '../source/gap.js';
import type { LimitSink } from '../source/limit.js';
import { SourceError, type Language, type SourceReader } from '../source/source-file.js';
import type { Target } from '../source/target.js';
import { ChunkPool } from './reuse/chunk-pool.js';
import { laterUnits } from './configs/configurations.js';
import { IncludeResolver } from './includes/include-resolver.js';
import { LimitError } from './limits.js';
import type { Subject } from './pass.js';
import { Passages } from './reuse/passages.js';
import { isForWindows } from './includes/platform-headers.js';
import { rivalsOf } from './configs/platforms.js';
import { passUnder, Reading } from './configs/reading.js';
import { ScannedFile } from './lex/scanned-file.js';
import type { CompileOptions, IncludeLookup, Unit } from './unit.js';
import { Workspace } from './reuse/workspace.js';

const WINDOWS = '_WIN32';

export interface PreprocessorOptions {
  readonly reader: SourceReader;
  readonly projectFiles: () => readonly string[];
  readonly target: Target;
  /** About how much memory the header cache may hold. */
  readonly cacheBytes?: number;
}

export interface UnitRequest {
  readonly path: string;
  readonly language: Language;
  /** For a header: a file that includes it. */
  readonly includer?: string | undefined;
  readonly compile: CompileOptions;
  /** The most units to give, counting the default one. */
  readonly maxConfigs?: number | undefined;
  /** Gives only the default unit, in which a function's body is expanded when its tokens are first read. */
  readonly defersBodies?: boolean;
}

/** Told of what is left unread. */
export interface CoverageSink {
  readonly addLimit: LimitSink;
  readonly addGap: GapSink;
}

const UNHEARD: CoverageSink = { addLimit: () => undefined, addGap: () => undefined };

/** One per thread. It must be told of each file that changes, and no file may come or go while it lives. */
export class Preprocessor {
  private readonly resolver: IncludeResolver;
  private workspace: Workspace | undefined = undefined;

  constructor(private readonly options: PreprocessorOptions) {
    this.resolver = new IncludeResolver(options.projectFiles, options.reader);
  }

  /** The default configuration comes first. Appends to `lookups`, and throws a `SourceError` past a limit. */
  *units(request: UnitRequest, lookups: IncludeLookup[], coverage = UNHEARD): Iterable<Unit> {
    try {
      const subject = this.subjectOf(request, lookups, coverage);
      let pass = passUnder(subject, []);
      const { compile } = request;
      // A file that includes the Windows API under no `#if` builds nowhere else.
      if (isForWindows(pass.premises.header) && !pass.platformHeader?.isConditional && this.leavesSystemOpen(compile)) {
        const defines = [...compile.defines, WINDOWS];
        pass = passUnder({ ...subject, compile: { ...compile, defines }, chunks: new ChunkPool() }, []);
      }
      yield new Reading({ select: ({ ownChunks }) => ownChunks, variablesIn: () => [], passesError: false }, pass);
      if (!subject.defersBodies) yield* laterUnits(pass, compile.maxConfigs ?? request.maxConfigs);
    } catch (error) {
      throw error instanceof LimitError ? new SourceError(request.path, error.message) : error;
    }
  }

  /** A binary file without a header's extension may be a mere namesake, such as a program. */
  unreadableAmong(lookups: readonly IncludeLookup[]): SourceError[] {
    return lookups.flatMap(({ found = '' }) => {
      const failure = this.workspace?.headers.failureOf(found);
      return failure && (failure.kind === 'closed' || (kindOf(found) && failure.kind !== 'absent')) ? failure : [];
    });
  }

  forget(paths: readonly string[]): void {
    this.workspace?.headers.forget(new Set(paths));
  }

  private leavesSystemOpen({ defines, undefines }: CompileOptions): boolean {
    const systems = [WINDOWS, ...rivalsOf(WINDOWS)];
    const isSystem = (option: string): boolean => systems.includes(option.split('=')[0] ?? option);
    return !this.options.target.isWindows && ![...defines, ...undefines].some(isSystem);
  }

  private subjectOf(
    { path, language, includer, compile, defersBodies = false }: UnitRequest,
    lookups: IncludeLookup[],
    coverage: CoverageSink,
  ): Subject {
    const { reader, target, cacheBytes } = this.options;
    if (!this.workspace || this.workspace.isFull)
      this.workspace = new Workspace(reader, this.resolver, target, cacheBytes);
    const { workspace } = this;
    workspace.headers.trim();
    const noted = new Set<IncludeLookup>();
    const file = new ScannedFile(reader.read(path), workspace.lexicon);
    const hasBranches = file.directives.some(
      (directive) => directive.kind === 'if' && directive !== file.guard?.branch,
    );
    return {
      workspace,
      file,
      language,
      includer,
      compile,
      search: workspace.searchIn(compile.includeDirs),
      lookups: noted,
      noteLookup(lookup: IncludeLookup): void {
        if (noted.size < noted.add(lookup).size) lookups.push(lookup);
      },
      defersBodies,
      noteLimit: (...limit) => coverage.addLimit(...limit),
      noteGap: (gap) => coverage.addGap(gap),
      chunks: new ChunkPool(),
      passages: hasBranches && !defersBodies ? new Passages() : undefined,
      privateHeaders: new Map(),
    };
  }
}
