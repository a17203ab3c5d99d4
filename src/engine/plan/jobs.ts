// Decides how each file is analysed: its language, its includer and its compiler options.

import type { CompileOptions } from '../../preprocess/unit.js';
import { blankOut } from '../../source/comments.js';
import { holdsCodeByLanguage, kindOf, languageOfContent } from '../../source/file-kind.js';
import { memoized, once } from '../../source/memoized.js';
import type { FileReader } from '../../source/reader.js';
import type { Language } from '../../source/source-file.js';
import { attempt } from '../../source/system-error.js';
import type { FileJob } from '../facts.js';
import type { Settings } from '../settings.js';
import { textOf } from '../text-of.js';
import { Includers } from './includers.js';
import { nestedFileIn, overridesForJob, overrule } from './layers.js';
import { MacroContexts } from './macro-contexts.js';
import type { Project } from './project.js';

const DIRECTIVE = /^[ \t]*#(?:.*\\\r?\n)*.*/gm;
/** `{ 1, "led" },`, `[3] = …` or `.port = …` */
const STARTS_WITH_ROW = /^\s*(?:[{.]|\[(?!\[))/;

export type Planning = Pick<
  Settings,
  'compile' | 'compileByFile' | 'furtherCompiles' | 'overrides' | 'forcedCompile' | 'systemDirs'
>;

/** As data that can be sent to a thread. */
export function plainPlanning(planning: Planning, files: readonly string[]): Planning {
  const { compile, overrides, forcedCompile, systemDirs } = planning;
  const compileByFile = new Map<string, CompileOptions>();
  for (const path of files) {
    const options = attempt(() => planning.compileByFile.get(path));
    if (options) compileByFile.set(path, options);
  }
  return { compile, overrides, forcedCompile, systemDirs, compileByFile };
}

export class JobPlanner {
  private readonly includers = once(
    () => new Includers(this.project, this.reader, (from) => this.compileOptionsOf(from).includeDirs),
  );
  private readonly contexts = once(() => new MacroContexts(this.includers(), this.reader));
  private readonly optionsByFile = new Map<string, CompileOptions>();
  private readonly isStandalone = new Map<string, boolean>();

  constructor(
    private readonly settings: Planning,
    private readonly project: Pick<Project, 'files' | 'resolver'>,
    private readonly reader: FileReader,
  ) {}

  jobFor(path: string): FileJob {
    const kind = kindOf(path);
    const isSource = kind?.role === 'source';
    if (isSource && this.standsAlone(path)) return this.aloneJob(path);
    const { source, headers } = this.includers().inclusionOf(path);
    if (source && source !== path) {
      const language = (isSource ? undefined : kind?.language) ?? this.languageOf(source);
      return { path, language, includer: source, compile: this.compileOptionsOf(path, source) };
    }
    const byName = this.holdsRows(path) ? this.includers().includerOfNamesake(path) : undefined;
    if (byName) {
      const { source: includer, folder } = byName;
      const options = this.compileOptionsOf(path, includer);
      const compile = { ...options, includeDirs: [folder, ...options.includeDirs] };
      return { path, language: this.languageOf(includer), includer, compile };
    }
    if (isSource) return this.aloneJob(path);
    const isCpp = [path, ...headers].some((header) => this.languageOf(header) === 'c++');
    const job: FileJob = { path, language: isCpp ? 'c++' : 'c', compile: this.compileOptionsOf(path) };
    const [includer] = kind?.role === 'fragment' ? headers : [];
    return includer === undefined ? job : { ...job, includer };
  }

  /** The other ways in which the project reads the file. */
  variantsOf(first: FileJob): FileJob[] {
    const others = first.includer === undefined ? this.otherBuildsOf(first) : this.otherContextsOf(first);
    const all = [...others, ...this.otherLanguageOf(first)];
    return all.map((job, index) => ({
      ...job,
      variant: { number: index + 1, isOtherLanguage: index >= others.length },
    }));
  }

  private otherBuildsOf(job: FileJob): FileJob[] {
    const { path, includer } = job;
    const recorded = this.settings.furtherCompiles?.(includer ?? path) ?? [];
    return recorded.map((options) => ({ ...job, compile: this.layered(path, includer, options) }));
  }

  private otherContextsOf(first: FileJob): FileJob[] {
    const { path, includer = path } = first;
    const words = this.contexts().wordsOf(path);
    if (!words) return [];
    const includers = this.includers();
    const direct = includers.directIncludersOf(path);
    const between = includers.inclusionOf(path).headers;
    const own = direct.includes(includer) ? includer : (between.find((header) => direct.includes(header)) ?? includer);
    const contexts = [own, ...direct.filter((other) => other !== own)].flatMap((near) => {
      const outer = kindOf(near)?.role === 'source' ? near : (includers.inclusionOf(near).source ?? near);
      const job =
        near === own
          ? first
          : { path, includer: outer, language: first.language, compile: this.compileOptionsOf(path, outer) };
      return [job, ...this.otherBuildsOf(job)].map((each) => ({ job: each, includer: near }));
    });
    return this.contexts()
      .distinct(path, words, contexts)
      .slice(1)
      .map(({ job }) => ({
        ...job,
        language: kindOf(path)?.language ?? kindOf(job.includer ?? path)?.language ?? job.language,
      }));
  }

  /** Inside an includer of that language, if there is one. */
  private otherLanguageOf(first: FileJob): FileJob[] {
    const { path } = first;
    const kind = kindOf(path);
    if (kind?.language || kind?.role === 'source') return [];
    const language = first.language === 'c' ? 'c++' : 'c';
    const text = textOf(path, this.reader);
    // A C file may include a C++ header under `#ifdef __cplusplus`.
    if (!holdsCodeByLanguage(text) && !(language === 'c++' && languageOfContent(text) === language)) return [];
    const includer = this.includers()
      .directIncludersOf(path)
      .find((other) => kindOf(other)?.language === language);
    return [
      includer ? { path, language, includer, compile: this.compileOptionsOf(path, includer) } : { ...first, language },
    ];
  }

  /** A header is linted alone, and the search for its includer did not take in the whole project. */
  isIncluderSearchCut({ path, includer }: FileJob): boolean {
    return includer === undefined && kindOf(path)?.role !== 'source' && this.includers().isSearchCut(path);
  }

  private aloneJob(path: string): FileJob {
    return { path, language: this.languageOf(path), compile: this.compileOptionsOf(path) };
  }

  /** A source that includes nothing, and that no command compiles, may be meant to be included itself. */
  private standsAlone(path: string): boolean {
    return memoized(this.isStandalone, path, () => {
      const bytes = attempt(() => this.reader.bytes(path));
      if (!bytes || bytes.includes('#include') || this.settings.compileByFile.get(path)) return true;
      return /#\s*include/.test(bytes.toString('latin1'));
    });
  }

  private holdsRows(path: string): boolean {
    return STARTS_WITH_ROW.test(blankOut(textOf(path, this.reader), ['comment']).replace(DIRECTIVE, ''));
  }

  private languageOf(path: string): Language {
    return kindOf(path)?.language ?? languageOfContent(textOf(path, this.reader));
  }

  /** Of a header, with the file that it is read in. */
  private compileOptionsOf(path: string, includer?: string): CompileOptions {
    const layer = (): CompileOptions => this.layered(path, includer, this.settings.compileByFile.get(includer ?? path));
    // Only an override can give a header other options than its includer has.
    const isShared = includer === undefined || this.settings.overrides.length === 0;
    return isShared ? memoized(this.optionsByFile, includer ?? path, layer) : layer();
  }

  private layered(path: string, includer: string | undefined, recorded: CompileOptions | undefined): CompileOptions {
    const { compile, overrides, forcedCompile, systemDirs } = this.settings;
    const ofSystem = systemDirs && { includeDirs: systemDirs, defines: [], undefines: [], forcedIncludes: [] };
    const applying = overridesForJob(path, includer, overrides);
    const configured = [...(nestedFileIn(applying) ? [] : [compile]), ...applying.map((override) => override.compile)];
    const layers = [recorded ?? ofSystem, ...configured, forcedCompile];
    return layers.filter((layer) => layer !== undefined).reduce(overrule);
  }
}
