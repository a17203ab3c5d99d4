// A configuration file that has been read, and what it says of the files below it.

import type { LintOptions } from '../api.js';
import { rootOf } from '../engine/plan/project.js';
import { UsageError, type Override, type Settings } from '../engine/settings.js';
import type { CompileOptions } from '../preprocess/unit.js';
import { linkOutOf } from '../source/boundary.js';
import { encodingNamed } from '../source/decode.js';
import { realPath } from '../source/folders.js';
import { absolutePath, parentOf, relativePath } from '../source/paths.js';
import type { Snapshot } from '../source/reader.js';
import { attempt } from '../source/system-error.js';
import { MacroSeries } from './macros.js';
import type { Config } from './schema.js';

export const CONFIG_NAME = '.cinit-lint.toml';

export interface ConfigSource {
  path?: string;
  /** Relative to the working folder. Empty when there is no file. */
  name: string;
  /** What its paths are relative to. */
  folder: string;
  config: Config;
  /** It is a link out of the project, and no message quotes it. */
  isOutside?: boolean;
}

/** The keys that may differ from file to file. */
export type FileKeys = Pick<Config, 'rules' | 'encoding' | 'include-dirs' | 'defines' | 'undefines' | 'target'>;

/** What they come to. */
type Layer = Pick<Settings, 'rules' | 'compile' | 'encoding'>;

export async function readSource(path: string, cwd: string, state?: Snapshot): Promise<ConfigSource> {
  const { readConfig } = await import('./config-file.js');
  const name = relativePath(cwd, path);
  const isOutside = linkOutOf(rootOf(cwd), path) !== undefined;
  const config = isOutside ? attempt(() => readConfig(path, cwd, state)) : readConfig(path, cwd, state);
  if (config) return { path, name, folder: realPath(parentOf(path)), config, isOutside };
  throw new UsageError(`${name}: leads out of the project, to no valid configuration; --config TARGET tells the fault`);
}

export function pathIn({ folder }: ConfigSource, written: string): string {
  return absolutePath(folder, written.replaceAll('\\', '/'));
}

export function baselineOf(source: ConfigSource): string | undefined {
  return source.config.baseline && pathIn(source, source.config.baseline);
}

export function layerOf(source: ConfigSource, keys: FileKeys, options: LintOptions): Layer {
  const includeDirs = (keys['include-dirs'] ?? []).map((folder) => pathIn(source, folder));
  const label = options.encoding ?? keys.encoding;
  return {
    rules: keys.rules ?? {},
    compile: compileOptions(includeDirs, keys),
    encoding: label === undefined ? undefined : encodingNamed(label),
  };
}

export function compileOptions(includeDirs: string[], keys: FileKeys | LintOptions): CompileOptions {
  const { target } = keys;
  return { includeDirs, ...new MacroSeries(keys).result(), forcedIncludes: [], ...(target && { target }) };
}

export function overridesIn(source: ConfigSource, options: LintOptions, isConfined = false): Override[] {
  return (source.config.overrides ?? []).map((override, index) => ({
    origin: `${source.name}, override ${index + 1}`,
    files: { base: source.folder, patterns: override.paths, isConfined },
    ...layerOf(source, override, options),
  }));
}

/** The file itself, as an override of everything in its folder, and then its own overrides. */
export function nestedOverrides(source: ConfigSource, options: LintOptions): Override[] {
  const { name, folder, config } = source;
  const maxConfigs = options.maxConfigs ?? config['max-configs'] ?? Infinity;
  const layer = layerOf(source, config, options);
  const files = { base: folder, patterns: ['*'], isConfined: true };
  const whole = { origin: name, isWhole: true, files, ...layer, compile: { ...layer.compile, maxConfigs } };
  return [whole, ...overridesIn(source, options, true)];
}
