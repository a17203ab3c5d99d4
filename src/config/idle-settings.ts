// Finds settings that are well-formed and yet do nothing. Each gives one line of warning.

import { existsSync } from 'node:fs';
import type { LintOptions } from '../api.js';
import { isFolder } from '../source/folders.js';
import { pathMatcher } from '../source/path-matcher.js';
import { absolutePath } from '../source/paths.js';
import { pathIn, type ConfigSource, type FileKeys } from './config-source.js';
import type { Config } from './schema.js';
import { checkRuleId, macroNameOf } from './values.js';

/** A backslash that escapes nothing special was meant to separate folders. */
const FOLDER_BACKSLASH = /\\(?![[\]#! {}])/;
const FUNCTION_NAME = /^(?:::)?[\p{ID_Start}_$][\p{ID_Continue}$:~]*$/u;
const RUN_KEYS = ['fail-on', 'report-unused-suppressions'] as const;

export function idleOptions({ includeDirs = [], exclude = [], rules }: LintOptions, cwd: string): string[] {
  return [
    ...includeDirs.flatMap((folder) => idleFolder('-I', folder, absolutePath(cwd, folder))),
    ...exclude.flatMap((pattern) => idlePattern('--exclude', pattern)),
    ...idleRules('--rule', rules),
  ];
}

export function idleKeys(source: ConfigSource): string[] {
  if (source.isOutside) return [];
  const { name, config } = source;
  const { exclude = [], overrides = [], functions = {} } = config;
  const inOverrides = overrides.flatMap(({ paths, ...keys }, index) =>
    [
      ...paths.flatMap((pattern) => idlePattern('paths', pattern)),
      ...(Object.keys(keys).length === 0 ? ['it sets nothing'] : []),
      ...idleFileKeys(source, keys),
    ].map((complaint) => `override ${index + 1}: ${complaint}`),
  );
  const notNames = Object.values(functions)
    .flat()
    .filter((function_) => !FUNCTION_NAME.test(function_));
  return [
    ...exclude.flatMap((pattern) => idlePattern('exclude', pattern)),
    ...idleFileKeys(source, config),
    ...notNames.map((written) => `functions: \`${written}\` is not the name of a function, so it matches none`),
    ...inOverrides,
  ].map((complaint) => `${name}: ${complaint}`);
}

/** `files` is asked only if no linted file matches. */
export function idleOverrides(
  { name, folder, config }: ConfigSource,
  linted: readonly string[],
  files: () => readonly string[],
): string[] {
  return (config.overrides ?? []).flatMap(({ paths }, index) => {
    if (paths.some((pattern) => idlePattern('', pattern).length > 0)) return [];
    const matches = pathMatcher(folder, paths);
    const isUsed = [() => linted, files].some((list) => list().some((path) => matches(path)));
    // The configuration file may lie above the project, and speak of its neighbours.
    if (isUsed || paths.some((pattern) => existsSync(absolutePath(folder, `./${pattern}`)))) return [];
    return `${name}: override ${index + 1}: its paths match no C or C++ file`;
  });
}

export function idleInNested({ name, config }: ConfigSource, main: Config): string[] {
  const differing = RUN_KEYS.filter((key) => config[key] !== undefined && config[key] !== main[key]);
  return differing.map((key) => `${name}: ${key} is for a whole run, so it holds only for a run from that folder`);
}

function idleFileKeys(source: ConfigSource, keys: FileKeys): string[] {
  const defined = (keys.defines ?? []).map(macroNameOf);
  const both = (keys.undefines ?? []).filter((macro) => defined.includes(macro));
  return [
    ...(keys['include-dirs'] ?? []).flatMap((folder) => idleFolder('include-dirs', folder, pathIn(source, folder))),
    ...both.map((macro) => `undefines: \`${macro}\` is also in defines, which wins`),
    ...idleRules('rules', keys.rules),
  ];
}

function idleRules(setting: string, levels: object = {}): string[] {
  const complaints = Object.keys(levels).flatMap((name) => checkRuleId(name) ?? []);
  return complaints.map((complaint) => `${setting}: \`off\` does nothing for the ${complaint}`);
}

function idleFolder(setting: string, written: string, path: string): string[] {
  if (isFolder(path)) return [];
  return [`${setting}: \`${written}\` ${existsSync(path) ? 'is not a folder' : 'does not exist'}, so it does nothing`];
}

function idlePattern(setting: string, pattern: string): string[] {
  const complaint = (cause: string): string[] => [`${setting}: \`${pattern}\` ${cause}`];
  if (FOLDER_BACKSLASH.test(pattern)) {
    return complaint(`has a backslash, which does not separate folders; write \`${pattern.replaceAll('\\', '/')}\``);
  }
  if (pattern.startsWith('#')) return complaint(`is read as a comment; write \`\\${pattern}\``);
  return /^\s/.test(pattern) ? complaint('starts with a space, which counts as part of the name') : [];
}
