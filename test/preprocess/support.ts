// Runs the preprocessor on files held in memory.

import { Preprocessor } from '../../src/preprocess/preprocessor.js';
import type { Chunk, CompileOptions, IncludeLookup, Unit } from '../../src/preprocess/unit.js';
import { SourceError, SourceFile, type Language } from '../../src/source/source-file.js';
import { TARGETS, type TargetName } from '../../src/source/target.js';

export const ROOT = '/no-such-folder/project';

export type Files = Record<string, string>;

export interface Options {
  language?: Language;
  target?: TargetName;
  includer?: string;
  compile?: Partial<CompileOptions>;
  maxConfigs?: number;
  cacheBytes?: number;
}

export function project(files: Files, { target = 'lp64', cacheBytes }: Options = {}) {
  const read = (path: string) => {
    const text = files[path.slice(ROOT.length + 1)];
    if (text === undefined) throw new SourceError(path, 'missing');
    return new SourceFile(path, text);
  };
  const projectFiles = () => Object.keys(files).map((name) => `${ROOT}/${name}`);
  const preprocessor = new Preprocessor({ reader: { read }, projectFiles, target: TARGETS[target], cacheBytes });
  return (name: string, { language = 'c', includer, compile, maxConfigs = 1 }: Options = {}) => {
    const lookups: IncludeLookup[] = [];
    const request = {
      path: `${ROOT}/${name}`,
      language,
      includer: includer && `${ROOT}/${includer}`,
      compile: { includeDirs: [], defines: [], undefines: [], forcedIncludes: [], ...compile },
      maxConfigs,
    };
    const units = [...preprocessor.units(request, lookups)];
    return { units, unit: units[0] as Unit, lookups };
  };
}

/** A string is the text of `main.c`. */
export function preprocess(files: string | Files, options: Options = {}) {
  return project(typeof files === 'string' ? { 'main.c': files } : files, options)('main.c', options);
}

export function textOf(chunk: Chunk): string {
  return chunk.tokens.map((token) => token.text).join(' ');
}

export function allChunks(unit: Unit): Chunk[] {
  return unit.segments.flatMap((segment) => segment.chunks);
}

export function expand(files: string | Files, options: Options = {}): string {
  return allChunks(preprocess(files, options).unit).map(textOf).join(' ');
}
