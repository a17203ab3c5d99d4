// What goes into the analysis of one file, and what comes out. Workers, the cache and shards all move this plain data.

import type { CompileOptions, IncludeLookup } from '../preprocess/unit.js';
import type { Gap } from '../source/gap.js';
import type { Limit } from '../source/limit.js';
import type { Language, Location } from '../source/source-file.js';
import type { ObjectFacts } from '../objects/facts.js';
import type { Finding, Note } from './finding.js';
import type { Consulted } from '../project/questions/knowledge.js';
import type { Settings } from './settings.js';

export type Lines = Pick<Location, 'line' | 'endLine'>;

export function sharesLine(a: Lines, b: Lines | undefined): boolean {
  return b !== undefined && a.line <= b.endLine && b.line <= a.endLine;
}

/** The same for every file of a run. */
export interface AnalysisOptions extends Pick<
  Settings,
  'target' | 'maxConfigs' | 'functions' | 'timing' | 'why' | 'dumpsIr'
> {
  /** The ids of the rules that are on for any file. */
  rules: string[];
  /** The user's. */
  models?: readonly string[];
}

export interface FileJob {
  path: string;
  language: Language;
  /** For a header: a file that includes it, directly or not, and so supplies what it leans on. */
  includer?: string;
  compile: CompileOptions;
  variant?: Variant;
}

/** A further way in which the project reads a file: in another language, includer or build. */
export interface Variant {
  /** From 1. */
  number: number;
  isOtherLanguage: boolean;
}

/** Why a file, or a rule on it, gave no full result. It makes the exit code 2. */
export interface Problem {
  path: string;
  message: string;
  /** The file was only asked what a function does. */
  isOfCallee?: boolean;
}

/** For `--why`. A dump shows one block of the function's graph. */
export type Remark = Note & { isDump?: boolean };

export interface MissingHeader {
  name: string;
  /** Its share of the calls without a prototype and the variables of unknown type. */
  cost: number;
}

export interface FileFacts {
  path: string;
  variant?: Variant | undefined;
  /** At each rule's own level. They may stand in other files, and the same one may come from several. */
  findings: Finding[];
  functionsAnalyzed: number;
  gaps: Gap[];
  unresolvedIncludes: { name: string; location: Location }[];
  missingHeaders?: MissingHeader[];
  /** Until they have been judged. */
  objects?: ObjectFacts[];
  limits: Limit[];
  /** What the analysis made of the line that `why` names. */
  remarks?: Remark[];
  problems: Problem[];
}

export interface FileAnalysis {
  facts: FileFacts;
  /** Every include that any pass looked up. With the job's own files and `consulted`, these are all that the facts depend on. */
  lookups: IncludeLookup[];
  consulted: Consulted;
  /** Milliseconds by stage and by `rule:<id>`, when `timing` is on. */
  timing?: Record<string, number>;
}
