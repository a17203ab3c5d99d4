// Decides how each file is analysed: its language, its includer and its compiler options.

import type { CompileOptions } from '../../preprocess/unit.js';
import { memoized } from '../../semantics/lazy.js';
import { blankOut } from '../../source/comments.js';
import { kindOf, languageOfContent } from '../../source/file-kind.js';
import type { FileReader } from '../../source/reader.js';
import type { Language } from '../../source/source-file.js';
import { attempt } from '../../source/system-error.js';
import type { FileJob } from '../facts.js';
import type { Settings } from '../settings.js';
import { Includers, MAX_HEADERS_CLIMBED, MAX_NEIGHBOURS } from './includers.js';
import { nestedFileIn, overridesForJob, overrule } from './layers.js';
import type { Project } from './project.js';

const DIRECTIVE = /^[ \t]*#(?:.*\\\r?\n)*.*/gm;
/** `{ 1, "led" },`, `[3] = …` or `.port = …` */
const STARTS_WITH_ROW = /^\s*(?:[{.]|\[(?!\[))/;

export type Planning = Pick<Settings, 'compile' | 'compileByFile' | 'overrides' | 'forcedCompile'>;

/** As data that can be sent to a thread. */
export function plainPlanning(planning: Planning, files: readonly string[]): Planning {
  const { compile, compileByFile, overrides, forcedCompile } = planning;
  const recorded = files.map((path) => [path, attempt(() => compileByFile.get(path))] as const);
  return {
    compile,
    overrides,
    forcedCompile,
    compileByFile: new Map(recorded.flatMap(([path, options]) => (options ? [[path, options]] : []))),
  };
}

export class JobPlanner {
  private includers: Includers | undefined;
  private sourceCount: number | undefined;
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
    this.includers ??= new Includers(this.project, this.reader, (from) => this.compileOptionsOf(from).includeDirs);
    const { source, headers } = this.includers.inclusionOf(path);
    if (source && source !== path) {
      const language = (isSource ? undefined : kind?.language) ?? this.languageOf(source);
      return { path, language, includer: source, compile: this.compileOptionsOf(path, source) };
    }
    const byName = this.holdsRows(path) ? this.includers.includerOfNamesake(path) : undefined;
    if (byName) {
      const compile = this.compileOptionsOf(path, byName.source);
      const includeDirs = [byName.folder, ...compile.includeDirs];
      return {
        path,
        language: this.languageOf(byName.source),
        includer: byName.source,
        compile: { ...compile, includeDirs },
      };
    }
    if (isSource) return this.aloneJob(path);
    const isCpp = [path, ...headers].some((header) => this.languageOf(header) === 'c++');
    return { path, language: isCpp ? 'c++' : 'c', compile: this.compileOptionsOf(path) };
  }

  /** A header is linted alone, and the search for its includer did not take in the whole project. */
  isIncluderSearchCut({ path, includer }: FileJob): boolean {
    if (includer !== undefined || kindOf(path)?.role === 'source') return false;
    const climbed = this.includers?.inclusionOf(path).headers.length ?? 0;
    this.sourceCount ??= this.project.files().filter((file) => kindOf(file)?.role === 'source').length;
    const headerCount = this.project.files().length - this.sourceCount;
    return (
      climbed + 1 >= MAX_HEADERS_CLIMBED ||
      (this.sourceCount > 0 && Math.max(this.sourceCount, headerCount) > MAX_NEIGHBOURS)
    );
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
    return STARTS_WITH_ROW.test(
      blankOut(attempt(() => this.reader.text(path)) ?? '', ['comment']).replace(DIRECTIVE, ''),
    );
  }

  private languageOf(path: string): Language {
    return kindOf(path)?.language ?? languageOfContent(attempt(() => this.reader.text(path)) ?? '');
  }

  /** Of a header, with the file that it is read in. */
  private compileOptionsOf(path: string, includer?: string): CompileOptions {
    const { compile, compileByFile, overrides, forcedCompile } = this.settings;
    const applying = overridesForJob(path, includer, overrides);
    const configured = [...(nestedFileIn(applying) ? [] : [compile]), ...applying.map((override) => override.compile)];
    const layers = [compileByFile.get(includer ?? path), ...configured, forcedCompile];
    return layers.filter((layer) => layer !== undefined).reduce(overrule);
  }
}
