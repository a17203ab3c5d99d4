// Decides how each file is analysed: its language, its includer and its compiler options.

import type { CompileOptions } from '../../preprocess/unit.js';
import { kindOf, languageOfContent } from '../../source/file-kind.js';
import type { FileReader } from '../../source/reader.js';
import type { Language } from '../../source/source-file.js';
import { attempt } from '../../source/system-error.js';
import type { FileJob } from '../facts.js';
import type { Settings } from '../settings.js';
import { Includers } from './includers.js';
import type { Project } from './project.js';

export type Planning = Pick<Settings, 'compile' | 'compileByFile'>;

/** As data that can be sent to a thread. */
export function plainPlanning({ compile, compileByFile }: Planning, files: readonly string[]): Planning {
  const recorded = files.map((path) => [path, attempt(() => compileByFile.get(path))] as const);
  return { compile, compileByFile: new Map(recorded.flatMap(([path, options]) => (options ? [[path, options]] : []))) };
}

export class JobPlanner {
  private includers: Includers | undefined;
  private readonly merged = new Map<CompileOptions, CompileOptions>();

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
      return { path, language, includer: source, compile: this.compileOptionsOf(source) };
    }
    const isCpp = [path, ...headers].some((header) => this.languageOf(header) === 'c++');
    return { path, language: isCpp ? 'c++' : 'c', compile: this.compileOptionsOf(path) };
  }

  private languageOf(path: string): Language {
    return kindOf(path)?.language ?? languageOfContent(attempt(() => this.reader.text(path)) ?? '');
  }

  private compileOptionsOf(path: string): CompileOptions {
    const { compile, compileByFile } = this.settings;
    const recorded = compileByFile.get(path);
    if (!recorded) return compile;
    const merged = this.merged.get(recorded) ?? overrule(recorded, compile);
    this.merged.set(recorded, merged);
    return merged;
  }
}

function overrule(recorded: CompileOptions, given: CompileOptions): CompileOptions {
  const fixed = new Set([...given.defines, ...given.undefines].map(macroName));
  const isFree = (definition: string): boolean => !fixed.has(macroName(definition));
  return {
    ...recorded,
    ...given,
    includeDirs: [...given.includeDirs, ...recorded.includeDirs],
    defines: [...recorded.defines.filter(isFree), ...given.defines],
    undefines: [...recorded.undefines.filter(isFree), ...given.undefines],
    forcedIncludes: [...recorded.forcedIncludes, ...given.forcedIncludes],
  };
}

function macroName(definition: string): string {
  return definition.replace(/[=(].*/s, '');
}
