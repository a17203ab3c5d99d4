// What a run is asked to do, and what it answers. Flags and configuration files are already resolved.

import type { LintSummary } from '../api.js';
import type { DeclaredFunctions } from '../flow/callees/unit-flow.js';
import type { CompileOptions } from '../preprocess/unit.js';
import type { RuleLevel } from '../queries/rule.js';
import type { Identified } from '../select/fingerprint.js';
import type { Limit } from '../source/limit.js';
import type { PathPatterns } from '../source/path-matcher.js';
import { listProjectFiles, type FileLister } from '../source/project-files.js';
import type { Snapshot } from '../source/reader.js';
import type { Location, SourceFile } from '../source/source-file.js';
import type { TargetName } from '../source/target.js';
import type { Advice } from './advice.js';
import type { FileFacts, Lines, Problem, Remark } from './facts.js';
import type { Finding, Level } from './finding.js';
import type { Warmth } from './warmth.js';

/** The run cannot be done. The message is one line that names the cause; the exit code is 2. */
export class UsageError extends Error {}

/** The rule id of findings about suppression comments that suppress nothing. It is not among the rules. */
export const UNUSED_SUPPRESSION = 'unused-suppression';

export type RuleLevels = Record<string, RuleLevel>;

export interface Override {
  files: PathPatterns;
  rules: RuleLevels;
  compile?: CompileOptions;
  /** As `encodingNamed` gives it. */
  encoding?: string;
  /** It is a nested configuration file, which takes the place of the main one and of all earlier overrides. */
  isWhole?: boolean;
  /** Where it is written, for `--show-settings`. */
  origin?: string;
}

export interface Progress {
  done: number;
  total: number;
}

/** Paths other than `paths` are absolute. A rule id that does not exist is `off`. */
export interface Settings {
  cwd: string;
  /** Files, folders and globs, as typed. */
  paths: string[];
  /** Contents that stand in for files, which need not exist. */
  snapshot?: Snapshot;
  listFiles: FileLister;
  excludes: PathPatterns[];
  /** From the configuration file. `overrides` come next, in order, and `forcedRules` last. */
  rules: RuleLevels;
  overrides: Override[];
  /** From `--rule`. */
  forcedRules: RuleLevels;
  /** From the configuration file. It wins over `compileByFile`; `overrides` come next, and `forcedCompile` last. */
  compile: CompileOptions;
  /** From `-I`, `-D`, `-U` and `--target`. */
  forcedCompile: CompileOptions;
  /** From `compile_commands.json`, by absolute path. A header takes the options of its includer. */
  compileByFile: Pick<ReadonlyMap<string, CompileOptions>, 'get'>;
  /** The other entries of a file in that database, each once. */
  furtherCompiles?: (path: string) => CompileOptions[];
  /** For the files whose options name none. */
  target: TargetName;
  /** For files with no byte-order mark: a label such as `shift_jis`, `gbk` or `windows-1252`. */
  encoding?: string;
  functions: DeclaredFunctions;
  /** Files that are read for what they say of unseen functions, and never linted. */
  models: string[];
  /** With `--system-headers`: the folders of the usual compiler, for the files that no database lists. */
  systemDirs?: string[] | undefined;
  /** Of one file, the default configuration included. Without it, there is only a limit of work. */
  maxConfigs?: number | undefined;
  /** Threads; all cores when absent. */
  jobs?: number;
  cache: boolean;
  /** The user's cache folder when absent. */
  cacheDir?: string;
  /** What fails the command. */
  failOn: Level | 'never';
  /** What the configuration files say in another state. Nothing if they cannot be read. */
  configuredIn?: (state: Snapshot) => Promise<Partial<Settings> | undefined>;
  /** Keep only findings that the merge base with this ref does not have. `FROM...TO` lints the commit `TO`. */
  newSince?: string;
  /** Also count what the change mends. That takes all files of the earlier state, and not only those with findings. */
  countsMended?: boolean;
  /** Changed files whose new findings another run reports. */
  leftToOthers?: ReadonlySet<string> | undefined;
  /** Lint the index, and keep only findings that `HEAD` does not have. */
  staged?: boolean;
  /** Leave out the findings that this file lists. */
  baseline?: string;
  /** Those of other configuration files. Each speaks for the files in its folder, and is never written. */
  otherBaselines?: { path: string; folder: string }[];
  /** Write every finding to this file; they then count as baselined. */
  writeBaseline?: string;
  /** Drop the stale entries of `baseline`. */
  pruneBaseline?: boolean;
  /** Analyse only this share of the files, counted from 1, and write their facts to `output`. Nothing is reported. */
  shard?: { index: number; count: number; output: string };
  /** Link and report the facts in these shard files; `paths` is not read. */
  merge?: string[];
  fix: 'off' | 'apply' | 'dry-run';
  unsafeFixes?: boolean | undefined;
  reportUnusedSuppressions: boolean;
  timing: boolean;
  /** Lines of the one linted file: the result's `remarks` tell what the analysis made of them. */
  why?: Lines;
  /** Each function's blocks become a remark. */
  dumpsIr?: boolean;
  /** Kept by a process that runs again and again. */
  warmth?: Warmth;
  onProgress?: (progress: Progress) => void;
  onWarning?: (message: string) => void;
  /** Called once the files to lint are known. `files` lists the whole project. */
  onFilesFound?: (linted: readonly string[], files: () => readonly string[]) => void;
  /** Called before files are analysed in this thread, or in others. */
  beforeAnalysis?: (place: 'here' | 'workers') => void;
}

export interface ReportedFinding extends Finding {
  /** Hex digits, unique in the run. It survives moved lines, re-indentation and other line ends. */
  fingerprint: string;
  /** For a new finding in an untouched file: the line of the change that it most likely comes from. */
  changedLine?: Location | undefined;
}

/** The public summary's counts, but for those by level. */
export type Summary = Omit<
  LintSummary,
  'errors' | 'warnings' | 'info' | 'compileCommands' | 'quieting' | 'unfollowedLinks' | 'problems' | 'skipped'
>;

/** What was written to a baseline, counted in entries. */
export interface BaselineUpdate {
  path: string;
  entries: number;
  added: number;
  dropped: number;
  /** Kept as they were, since the run did not check their file or their rule. */
  unchecked: number;
}

export interface RunResult {
  /** Sorted by path, line, column and rule. Paths are absolute, with forward slashes. */
  findings: ReportedFinding[];
  summary: Summary;
  advice: Advice;
  /** What the change does to quiet its own check, as clauses. */
  quieting: string[];
  /** With `countsMended`: findings of the earlier state that are no more. */
  mended?: number;
  /** What the matcher knows of each finding, by fingerprint. */
  identities: ReadonlyMap<string, Identified>;
  skippedFunctions: { name: string; location: Location; reason: string }[];
  unresolvedIncludes: FileFacts['unresolvedIncludes'];
  /** What `unreachedBranches` and `limitsReached` count. */
  limits: Limit[];
  /** With `why`. */
  remarks: Remark[];
  /** Files, or rules on a file, that gave no full result. Any makes the exit code 2. */
  problems: Problem[];
  /** Links that lead out of the project, to what would else have been linted. */
  unfollowedLinks: string[];
  /** The git root, else the working folder. */
  root: string;
  /** With `fix: 'dry-run'`: a unified diff, with paths relative to the working folder. `findings` is as without it. */
  patch?: string;
  baselineUpdate?: BaselineUpdate;
  /** With `timing`: milliseconds by stage and by `rule:<id>`, summed over threads, and the clock's `total`. */
  timing?: Record<string, number>;
  /** How many files' facts came from the cache. Reports leave it out, to be the same warm and cold. */
  cachedFiles: number;
  /** The text that the findings' positions refer to, for code frames; nothing if it cannot be read. */
  source(path: string): SourceFile | undefined;
}

/** The settings of a run with no flags and no configuration file. */
export function defaultSettings(cwd: string): Settings {
  return {
    cwd,
    paths: ['.'],
    listFiles: listProjectFiles,
    excludes: [],
    rules: {},
    overrides: [],
    forcedRules: {},
    compile: { includeDirs: [], defines: [], undefines: [], forcedIncludes: [] },
    forcedCompile: { includeDirs: [], defines: [], undefines: [], forcedIncludes: [] },
    compileByFile: new Map(),
    target: 'lp64',
    functions: { noReturn: [], allocating: [], initializing: [] },
    models: [],
    cache: true,
    failOn: 'warning',
    fix: 'off',
    reportUnusedSuppressions: false,
    timing: false,
  };
}
