// Joins options, configuration files and compilation databases into the settings of a run. Options win.

import type { LintOptions } from '../api.js';
import { defaultSettings, UsageError, type RuleLevels, type Settings } from '../engine/settings.js';
import { gitRootOf, isFolder, realPath } from '../source/folders.js';
import { pathMatcher, type PathPatterns } from '../source/path-matcher.js';
import { absolutePath, isWithin } from '../source/paths.js';
import { sharedLister } from '../source/project-files.js';
import type { Snapshot } from '../source/reader.js';
import { SourceError } from '../source/source-file.js';
import {
  baselineOf,
  compileOptions,
  layerOf,
  nestedOverrides,
  overridesIn,
  pathIn,
  readSource,
  type ConfigSource,
} from './config-source.js';
import type { Warn } from './databases.js';
import { modelFilesAt } from './model-paths.js';
import { systemFoldersOf } from './system-folders.js';
import { idleKeys, idleOptions } from './idle-settings.js';
import { findConfig, type ConfigScope } from './nested.js';
import { Parts, type Part } from './parts.js';

export interface Resolved {
  settings: Settings;
  /** The path of the compilation database in use. */
  compileCommands: string | undefined;
  parts: Parts;
}

type Search = Pick<ConfigScope, 'cwd' | 'listFiles' | 'state'>;

/** `options` are known to be well-formed. Throws a `UsageError` or a `SourceError`. */
export async function resolveSettings(options: LintOptions, warn: Warn): Promise<Resolved> {
  const cwd = realPath(absolutePath(options.cwd ?? '.'));
  if (!isFolder(cwd)) throw new UsageError(`${cwd}: no such folder`);
  const listFiles = sharedLister();
  const parts = await openParts(options, { cwd, listFiles }, warn);
  for (const warning of [...idleOptions(options, cwd), ...idleKeys(parts.main)]) warn(warning);
  const defaults = defaultSettings(cwd);
  const settings: Settings = {
    ...defaults,
    ...configuredBy(parts, options, cwd),
    paths: options.paths?.length ? [...options.paths] : defaults.paths,
    jobs: options.jobs,
    cache: options.cache ?? defaults.cache,
    cacheDir: options.cacheDir && absolutePath(cwd, options.cacheDir),
    newSince: options.newSince,
    staged: options.staged,
    listFiles,
    configuredIn: (state) => configuredIn(options, { cwd, listFiles, state }),
    onWarning: warn,
    onFilesFound: (linted, files) => new Set(parts.review(linted, files)).forEach((warning) => warn(warning)),
  };
  if (settings.systemDirs?.length === 0) warn('system-headers: no compiler `cc` on the PATH tells its folders; use -I');
  const database = parts.all.find((part) => part.database)?.database;
  return { settings, compileCommands: database?.path, parts };
}

async function openParts(options: LintOptions, search: Search, warn: Warn): Promise<Parts> {
  const repository = gitRootOf(search.cwd);
  const top = options.config === undefined ? (repository ?? search.cwd) : search.cwd;
  const source = await mainConfig(options, search, top);
  return Parts.open(source, options, { ...search, project: repository ?? source.folder, top }, warn);
}

async function configuredIn(options: LintOptions, search: Search): Promise<Partial<Settings> | undefined> {
  try {
    const parts = await openParts(options, search, () => undefined);
    return configuredBy(parts, options, search.cwd, search.state);
  } catch (error) {
    // The change may be the one that mends the file.
    if (error instanceof UsageError || error instanceof SourceError) return undefined;
    throw error;
  }
}

/** The outermost one, so that the working folder changes no finding. One that turns nested files off stands alone. */
async function mainConfig(options: LintOptions, { cwd, state }: Search, top: string): Promise<ConfigSource> {
  const read = async (path: string | undefined): Promise<ConfigSource> =>
    path === undefined ? { name: '', folder: cwd, config: {} } : readSource(path, cwd, state);
  if (options.config !== undefined) return read(absolutePath(cwd, options.config));
  const nearest = await read(findConfig(cwd, state)).catch(async (fault: unknown) => {
    const { VersionError } = await import('./required-version.js');
    const outer: unknown = await read(findConfig(top, state)).catch((error: unknown) => error);
    throw outer instanceof VersionError ? outer : fault;
  });
  if (nearest.config['nested-configs'] === false || nearest.path === findConfig(top, state)) return nearest;
  const outermost = await read(findConfig(top, state));
  return outermost.config['nested-configs'] === false ? nearest : outermost;
}

function baselinesOf(parts: Parts, options: LintOptions, cwd: string): Pick<Settings, 'baseline' | 'otherBaselines'> {
  if (options.baseline === false) return {};
  if (options.baseline !== undefined) return { baseline: absolutePath(cwd, options.baseline) };
  const baseline = parts.enclosing.map(baselineOf).findLast((path) => path !== undefined);
  const otherBaselines = parts.all.flatMap((part) => {
    const path = baselineOf(part);
    return path === undefined || path === baseline ? [] : { path, folder: part.folder };
  });
  return { baseline, otherBaselines };
}

/** A file may exclude a folder that has its own. Whoever runs in that folder still means to lint it. */
function excludesOf({ main, all, enclosing }: Parts): PathPatterns[] {
  const innermost = enclosing.at(-1) ?? main;
  const hidesInnermost = ({ folder, config }: Part): boolean =>
    isWithin(folder, innermost.folder) && pathMatcher(folder, config.exclude ?? [])(innermost.folder, true);
  return all
    .filter((part) => !hidesInnermost(part))
    .map((part) => ({
      base: part.folder,
      patterns: part.config.exclude ?? [],
      ...(part !== main && { isConfined: true }),
    }));
}

/** All that configuration files have a say on. */
function configuredBy(parts: Parts, options: LintOptions, cwd: string, state?: Snapshot): Partial<Settings> {
  // A function has one name throughout the project, whichever part declares what it does.
  const declared = (key: 'no-return' | 'allocating' | 'initializing'): string[] =>
    parts.all.flatMap((part) => part.config.functions?.[key] ?? []);
  return {
    ...fileSettings(parts, options, cwd),
    functions: {
      noReturn: declared('no-return'),
      allocating: declared('allocating'),
      initializing: declared('initializing'),
    },
    models: modelFilesAt(
      [
        ...(options.models ?? []).map((path) => absolutePath(cwd, path)),
        ...parts.all.flatMap((part) => (part.config.models ?? []).map((path) => pathIn(part, path))),
      ].filter((path) => state?.get(path) !== null),
      cwd,
    ),
    maxConfigs: options.maxConfigs ?? parts.main.config['max-configs'],
    failOn: parts.inForce['fail-on'] ?? 'warning',
    ...baselinesOf(parts, options, cwd),
    reportUnusedSuppressions: parts.inForce['report-unused-suppressions'] ?? false,
  };
}

/** Those that may differ from file to file. */
function fileSettings(parts: Parts, options: LintOptions, cwd: string): Partial<Settings> {
  const { main, nested } = parts;
  const readsSystem = options.systemHeaders ?? main.config['system-headers'] ?? false;
  const includeDirs = (options.includeDirs ?? []).map((folder) => absolutePath(cwd, folder));
  return {
    excludes: [...excludesOf(parts), { base: cwd, patterns: [...(options.exclude ?? [])] }],
    ...layerOf(main, main.config, options),
    overrides: [...overridesIn(main, options), ...nested.flatMap((part) => nestedOverrides(part, options))],
    forcedRules: (options.rules ?? {}) as RuleLevels,
    forcedCompile: compileOptions(includeDirs, options),
    compileByFile: { get: (path) => parts.of(path).database?.get(path, readsSystem) },
    furtherCompiles: (path) => parts.of(path).database?.further(path, readsSystem) ?? [],
    systemDirs: readsSystem ? systemFoldersOf('cc') : undefined,
  };
}
