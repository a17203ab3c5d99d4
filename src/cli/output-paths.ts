// Refuses, before anything is written, an output that would leave the project through a link, or replace what is not its own.
// A flag that lacks its value takes the next word: `--sarif *.c` names the first source.

import { statSync } from 'node:fs';
import type { LintOptions } from '../api.js';
import { baselineOf } from '../config/config-source.js';
import type { Resolved } from '../config/resolve.js';
import { rootOf } from '../engine/plan/project.js';
import { UsageError } from '../engine/settings.js';
import { isInside, unwritableLinkOn } from '../source/boundary.js';
import { isFile } from '../source/disk.js';
import { kindOf } from '../source/file-kind.js';
import { absolutePath, nameOf, relativePath } from '../source/paths.js';
import { listProjectFiles } from '../source/project-files.js';
import { readBytes } from '../source/reader.js';
import { attempt } from '../source/system-error.js';
import { TrackedFiles } from '../source/tracked-files.js';
import { writtenPath } from '../source/write.js';
import type { Flags } from './flags.js';
import { isEmptyOrOfKind, type OutputKind } from './own-kind.js';

/** A file, with the flag that writes it or the words for what it is. */
type NamedFile = readonly [name: string, absolutePath: string];

/** Sources that are not linted, and the templates from which a build makes them. */
const KINDRED_SOURCE = /\.(?:cuh?|mm?|[ch](?:pp|xx)?\.(?:in|cmake))$/i;
const SETTINGS_FILE = /^(?:\.cinit-lint\.toml|compile_commands\.json|\.gitignore)$/i;
/** No source includes one of these, so the project need not be searched. */
const REPORT_FILE = /\.(?:json|sarif)$/i;
const INCLUDED_NAME = /^[ \t]*#[ \t]*(?:include|include_next|import|embed)[ \t]*["<](?:[^">\n]*[/\\])?([^">\n]+)/gm;

/** Throws a `UsageError`. */
export function checkOutputs(options: LintOptions, flags: Flags, { settings, compileCommands, parts }: Resolved): void {
  const { cwd } = settings;
  const given = (name: string, ...paths: (string | undefined)[]): NamedFile[] =>
    paths.filter((path) => path !== undefined).map((path) => [name, absolutePath(cwd, path)]);
  const inputs = [
    ...given('the configuration file', options.config),
    ...given('the compilation database', compileCommands),
    ...given('a shard to merge', ...(flags.merge ?? [])),
  ];
  const baseline = given('--write-baseline', flags.writeBaseline);
  const output = given('--output', flags.output);
  const sarif = flags.format === 'sarif' && flags.sarif === flags.output ? [] : given('--sarif', flags.sarif);
  const reports = (flags.report ?? []).map(({ format, path }) => ({ format, file: given(`--report ${format}`, path) }));
  const outputs = [...output, ...sarif, ...reports.flatMap(({ file }) => file)];
  const pruned = flags.pruneBaseline ? given('--prune-baseline', settings.baseline) : [];
  checkLinks([...baseline, ...outputs, ...pruned, ...given('--cache-dir', options.cacheDir)], cwd);
  if (options.baseline === undefined && pruned.some(([, path]) => !isInside([rootOf(cwd)], path)))
    throw new UsageError(
      '--prune-baseline: the `baseline` key names a file outside the project; name it with --baseline',
    );

  checkApart(baseline, inputs, cwd);
  // With `--no-baseline` the configured one is not read, but it is still no report.
  const baselines = given('the baseline', settings.baseline, flags.writeBaseline, ...parts.enclosing.map(baselineOf));
  checkApart(outputs, [...inputs, ...baselines], cwd);

  checkKind(baseline, 'baseline', cwd);
  checkKind(sarif, 'sarif', cwd);
  for (const { file, format } of reports) checkKind(file, format, cwd);
  // Any other file is replaced, as by the shell's `>`.
  const tracked = output.filter(([, path]) => isFile(path) && new TrackedFiles().has(writtenPath(path)));
  checkKind(tracked, flags.shard ? 'shard' : flags.fixDryRun ? 'patch' : flags.format, cwd);
}

/** Throws a `UsageError`. */
export function checkInitOutputs(config: string, baseline: string, cwd: string): void {
  const written: NamedFile = ['--init', baseline];
  checkLinks([['--init', config], written], cwd);
  checkApart([written], [], cwd);
  checkKind([written], 'baseline', cwd);
}

function checkLinks(files: readonly NamedFile[], cwd: string): void {
  for (const [flag, path] of files) {
    const link = unwritableLinkOn(rootOf(cwd), path);
    if (link === undefined) continue;
    const name = relativePath(cwd, link);
    throw new UsageError(`${flag}: ${name} is a link that leads out of the project; to write there, name its target`);
  }
}

function checkKind(files: readonly NamedFile[], kind: OutputKind, cwd: string): void {
  const [flag, path] = files.find(([, each]) => isFile(each) && !isEmptyOrOfKind(each, kind)) ?? [];
  if (path === undefined) return;
  const name = relativePath(cwd, path);
  throw new UsageError(
    `${flag}: ${name} holds something that this flag does not write; name another file, or delete it`,
  );
}

function checkApart(outputs: readonly NamedFile[], inputs: readonly NamedFile[], cwd: string): void {
  const taken = new Map(inputs.map(([role, path]) => [identityOf(path), role]));
  for (const [flag, path] of outputs) {
    // A device or a pipe loses nothing.
    if (attempt(() => !statSync(path).isFile())) continue;
    const role = roleByName(path) ?? taken.get(identityOf(path)) ?? roleAsHeader(path, cwd);
    if (role) throw new UsageError(`${flag}: ${relativePath(cwd, path)} is ${role}; name another file to write to`);
    taken.set(identityOf(path), `also written by ${flag}`);
  }
}

function roleByName(path: string): string | undefined {
  // Windows drops dots and spaces from the end of a name.
  const names = [path, writtenPath(path)].map((each) => nameOf(each).replace(/[. ]+$/, ''));
  if (names.some((name) => kindOf(name) ?? KINDRED_SOURCE.test(name))) return 'a C or C++ file';
  return names.some((name) => SETTINGS_FILE.test(name)) ? 'a file of settings' : undefined;
}

/** The same for all names of one file, through links and on a file system that ignores case. */
function identityOf(path: string): string {
  const status = attempt(() => statSync(path, { bigint: true }));
  return status?.ino ? `${status.dev}:${status.ino}` : writtenPath(path);
}

/** A header may have any name: `Eigen/Core`, `opcodes.txt`. */
function roleAsHeader(path: string, cwd: string): string | undefined {
  const name = nameOf(writtenPath(path));
  if (REPORT_FILE.test(name) || !attempt(() => statSync(path).size)) return undefined;
  const includer = listProjectFiles([rootOf(cwd)]).files.find((file) => {
    const bytes = attempt(() => readBytes(file));
    return bytes?.includes(name) && [...bytes.toString().matchAll(INCLUDED_NAME)].some((match) => match[1] === name);
  });
  return includer && `included by ${relativePath(cwd, includer)}`;
}
