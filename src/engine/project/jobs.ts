// Decides how each file is analysed: its language, its includer and its compiler options.

import type { CompileOptions } from '../../preprocess/unit.js';
import { kindOf, languageOfContent } from '../../source/file-kind.js';
import type { FileReader } from '../../source/reader.js';
import type { Language } from '../../source/source-file.js';
import { attempt } from '../../source/system-error.js';
import type { FileJob } from '../facts.js';
import type { Settings } from '../settings.js';
import { Includers, MAX_HEADERS_CLIMBED, MAX_NEIGHBOURS } from './includers.js';
import { nestedFileIn, overridesForJob, overrule } from './layers.js';
import type { Project } from './project.js';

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

  constructor(
    private readonly settings: Planning,
    private readonly project: Pick<Project, 'files' | 'resolver'>,
    private readonly reader: FileReader,
  ) {}

  jobFor(path: string): FileJob {
    const kind = kindOf(path);
    if (kind?.role === 'source') return { path, language: this.languageOf(path), compile: this.compileOptionsOf(path) };
    this.includers ??= new Includers(this.project, this.reader, (from) => this.compileOptionsOf(from).includeDirs);
    const { source, headers } = this.includers.inclusionOf(path);
    if (source) {
      const language = kind?.language ?? this.languageOf(source);
      return { path, language, includer: source, compile: this.compileOptionsOf(path, source) };
    }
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
