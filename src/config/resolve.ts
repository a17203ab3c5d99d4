// Joins options, the configuration file and the compilation database into the settings of a run. Options win.

import { existsSync } from 'node:fs';
import type { LintOptions } from '../api.js';
import { defaultSettings, UsageError, type Settings } from '../engine/settings.js';
import { encodingNamed } from '../source/decode.js';
import { gitRootOf, isFolder, realPath } from '../source/folders.js';
import { absolutePath, childPath, parentOf, relativePath } from '../source/paths.js';
import { SourceError } from '../source/source-file.js';
import type { CompileCommands } from './compile-commands.js';
import { MacroSeries } from './macros.js';
import type { Config } from './schema.js';
import type { FailOn } from './values.js';

const CONFIG_NAME = '.cinit-lint.toml';
const DATABASE_NAME = 'compile_commands.json';

export interface Resolved {
  settings: Settings;
  failOn: FailOn | undefined;
  /** The path of the compilation database in use. */
  compileCommands: string | undefined;
}

/** What the user gave, and the folder that its paths are relative to. */
interface Sources {
  options: LintOptions;
  cwd: string;
  config: Config;
  configFolder: string;
}

function findConfig(folder: string): string | undefined {
  const path = childPath(folder, CONFIG_NAME);
  if (existsSync(path)) return path;
  return parentOf(folder) === folder ? undefined : findConfig(parentOf(folder));
}

async function gatherSources(options: LintOptions): Promise<Sources> {
  const cwd = realPath(absolutePath(options.cwd ?? '.'));
  if (!isFolder(cwd)) throw new UsageError(`${cwd}: no such folder`);
  const path = options.config === undefined ? findConfig(cwd) : absolutePath(cwd, options.config);
  if (path === undefined) return { options, cwd, config: {}, configFolder: cwd };
  const { readConfig } = await import('./config-file.js');
  return { options, cwd, config: readConfig(path, cwd), configFolder: realPath(parentOf(path)) };
}

/** A path from the options if they give one, else from the configuration file. */
function pathFrom({ cwd, configFolder }: Sources, option: string | undefined, setting?: string): string | undefined {
  if (option !== undefined) return absolutePath(cwd, option);
  return setting === undefined ? undefined : absolutePath(configFolder, setting.replaceAll('\\', '/'));
}

async function readDatabase(path: string, project: string): Promise<CompileCommands> {
  const { CompileCommands } = await import('./compile-commands.js');
  return new CompileCommands(isFolder(path) ? childPath(path, DATABASE_NAME) : path, project);
}

async function findDatabase(sources: Sources, warn: (message: string) => void): Promise<CompileCommands | undefined> {
  const { options, config, cwd, configFolder } = sources;
  const project = gitRootOf(cwd) ?? configFolder;
  const setting = config['compile-commands'];
  const named = pathFrom(sources, options.compileCommands, setting || undefined);
  if (named !== undefined) return readDatabase(named, project);
  if (setting === false) return undefined;

  const folders = [configFolder, project].flatMap((folder) => [folder, childPath(folder, 'build')]);
  const found = folders.map((folder) => childPath(folder, DATABASE_NAME)).find((path) => existsSync(path));
  try {
    return found === undefined ? undefined : await readDatabase(found, project);
  } catch (error) {
    // Nobody asked for this file, and a build may be writing it just now.
    if (!(error instanceof SourceError)) throw error;
    warn(`going on without ${relativePath(cwd, error.path)}: ${error.message}`);
    return undefined;
  }
}

function compileOptionsFrom(sources: Sources): Settings['compile'] {
  const { options, config, cwd } = sources;
  return {
    includeDirs: [
      ...(options.includeDirs ?? []).map((folder) => absolutePath(cwd, folder)),
      ...(config['include-dirs'] ?? []).flatMap((folder) => pathFrom(sources, undefined, folder) ?? []),
    ],
    ...new MacroSeries().apply(config).apply(options).result(),
    forcedIncludes: [],
  };
}

function settingsFrom(sources: Sources): Settings {
  const { options, cwd, config, configFolder } = sources;
  const defaults = defaultSettings(cwd);
  const encoding = options.encoding ?? config.encoding;
  const target = options.target ?? config.target;
  const { 'no-return': noReturn = [], allocating = [], initializing = [] } = config.functions ?? {};
  return {
    ...defaults,
    paths: options.paths?.length ? options.paths : defaults.paths,
    excludes: [
      { base: configFolder, patterns: config.exclude ?? [] },
      { base: cwd, patterns: options.exclude ?? [] },
    ],
    rules: config.rules ?? {},
    overrides: (config.overrides ?? []).map(({ paths, rules }) => ({
      files: { base: configFolder, patterns: paths },
      rules,
    })),
    forcedRules: options.rules ?? {},
    compile: { ...compileOptionsFrom(sources), ...(target && { isTargetNamed: true }) },
    target: target ?? defaults.target,
    encoding: encoding === undefined ? undefined : encodingNamed(encoding),
    functions: { noReturn, allocating, initializing },
    maxConfigs: options.maxConfigs ?? config['max-configs'] ?? defaults.maxConfigs,
    jobs: options.jobs,
    cache: options.cache ?? defaults.cache,
    cacheDir: pathFrom(sources, options.cacheDir),
    diff: options.diff,
    newSince: options.newSince,
    staged: options.staged,
    baseline: pathFrom(sources, options.baseline, config.baseline),
    reportUnusedSuppressions: config['report-unused-suppressions'] ?? defaults.reportUnusedSuppressions,
  };
}

/** `options` are known to be well-formed. Throws a `UsageError` or a `SourceError`. */
export async function resolveSettings(options: LintOptions, warn: (message: string) => void): Promise<Resolved> {
  const sources = await gatherSources(options);
  const database = await findDatabase(sources, warn);
  return {
    settings: { ...settingsFrom(sources), onWarning: warn, ...(database && { compileByFile: database }) },
    failOn: sources.config['fail-on'],
    compileCommands: database?.path,
  };
}
