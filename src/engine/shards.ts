// Splits a run over machines. A shard's file is JSON lines: a header, then each file's facts, with relative paths.

import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import type { CompileOptions } from '../preprocess/unit.js';
import { digest, digestOfData } from '../source/digest.js';
import { absolutePath, compareText, relativePath } from '../source/paths.js';
import { FileReader } from '../source/reader.js';
import { SourceError } from '../source/source-file.js';
import { attempt, causeOf } from '../source/system-error.js';
import { writeAtomically } from '../source/write.js';
import { BUILD_HASH, VERSION } from '../version.js';
import type { AnalysisOptions, FileFacts, Problem } from './facts.js';
import { digestOfOptions } from './gather.js';
import type { Project } from './plan/project.js';
import type { Run } from './run.js';
import { UsageError, type Settings } from './settings.js';
import { textOf } from './text-of.js';

const FORMAT = 'cinit-lint shard';
const BUILD = `${VERSION} (${BUILD_HASH})`;
/** Files are dealt out in blocks: long enough to share headers, and many enough to even out the work. */
const MAX_BLOCK = 64;
const BLOCKS_PER_SHARD = 8;

interface Header {
  format: typeof FORMAT;
  build: string;
  index: number;
  count: number;
  /** Digests, the same in all shards of one run. */
  options: string;
  sources: string;
  rules: string[];
  /** The number of lines that follow. */
  files: number;
  problems: Problem[];
  boundary: { path: string }[];
  unfollowedLinks: { path: string }[];
}

/** What a merge has in place of a project. */
interface Merged extends Pick<Project, 'problems' | 'boundary' | 'unfollowedLinks'> {
  /** Of all files, sorted by path, as if they had been made in this checkout. */
  facts: FileFacts[];
}

interface Row {
  /** A digest of the file's text. */
  text: string;
  facts: FileFacts;
}

type Shard = NonNullable<Settings['shard']>;

export function shareOf(paths: readonly string[], { index, count }: Shard): string[] {
  if (!Number.isInteger(index) || !Number.isInteger(count) || index < 1 || index > count) {
    throw new UsageError(`--shard ${index}/${count}: the first number must be from 1 to the second`);
  }
  const block = Math.min(MAX_BLOCK, Math.ceil(paths.length / (count * BLOCKS_PER_SHARD)));
  return paths.filter((_, position) => Math.floor(position / block) % count === index - 1);
}

export function writeShard(
  { index, count, output }: Shard,
  facts: readonly FileFacts[],
  project: Project,
  reader: FileReader,
  run: Run,
): void {
  const { root } = run;
  const texts = new Map(project.linted.map((path) => [path, digestOfText(path, reader)]));
  const header: Header = {
    format: FORMAT,
    build: BUILD,
    index,
    count,
    options: digestOfSetup(run.options, run),
    sources: digestOfData([...texts].map(([path, text]) => [relativePath(root, path), text])),
    rules: run.options.rules,
    files: facts.length,
    problems: index === 1 ? project.problems : [],
    boundary: project.boundary.map((path) => ({ path })),
    unfollowedLinks: project.unfollowedLinks.map((path) => ({ path })),
  };
  const toRelative = pathMapper((path) => relativePath(root, path));
  function* lines(): Generator<string> {
    yield `${JSON.stringify(header, toRelative)}\n`;
    for (const own of facts) yield `${JSON.stringify({ text: texts.get(own.path), facts: own }, toRelative)}\n`;
  }
  writeAtomically(output, lines());
}

/** With what decides how each file is read, the same in any checkout. */
function digestOfSetup(options: AnalysisOptions, { settings, root }: Run): string {
  const { compile, forcedCompile, encoding, overrides, models, systemDirs } = settings;
  const relative = (path: string): string => relativePath(root, path);
  const portable = (own: CompileOptions | undefined): unknown =>
    own && { ...own, includeDirs: own.includeDirs.map(relative) };
  const each = overrides.map(({ files, ...override }) => [
    { ...files, base: relative(files.base) },
    [portable(override.compile), override.encoding, override.isWhole],
  ]);
  const reading = [portable(compile), portable(forcedCompile), encoding, each, models.map(relative), systemDirs];
  return digestOfData(digestOfOptions(options, new FileReader()), reading);
}

export async function readShards(run: Run): Promise<Merged> {
  const { settings, options, root, encoding } = run;
  const shards = [];
  for (const path of settings.merge ?? []) shards.push(await readShard(absolutePath(settings.cwd, path), root));
  const { rules, options: setup, boundary, unfollowedLinks } = checkComplete(shards, options.rules);
  // The earlier state is linted here, and must be read as the shards read the present one.
  if (settings.newSince !== undefined && digestOfSetup({ ...options, rules }, run) !== setup) {
    throw new UsageError('--merge with --new-since needs the flags that the shards had, such as -I, -D and --target');
  }
  const rows = shards.flatMap((shard) => shard.rows);
  checkSources(rows, new FileReader({ encoding }));
  return {
    boundary: boundary.map(({ path }) => path),
    unfollowedLinks: unfollowedLinks.map(({ path }) => path),
    facts: rows.map(({ facts }) => facts).sort((left, right) => compareText(left.path, right.path)),
    problems: shards.flatMap(({ header }) => header.problems),
  };
}

async function readShard(path: string, root: string): Promise<{ path: string; header: Header; rows: Row[] }> {
  const toAbsolute = pathMapper((relative) => absolutePath(root, relative));
  const records: unknown[] = [];
  try {
    for await (const line of createInterface({ input: createReadStream(path), crlfDelay: Infinity })) {
      if (line.trim() !== '') records.push(attempt((): unknown => JSON.parse(line.trim(), toAbsolute)));
    }
  } catch (error) {
    throw new SourceError(path, causeOf(error));
  }
  const [header, ...rows] = records as [Header | undefined, ...(Row | undefined)[]];
  if (header?.format !== FORMAT) throw new SourceError(path, 'is not a file that --shard wrote');
  if (header.build !== BUILD) {
    throw new SourceError(path, `is a shard from cinit-lint ${header.build}, and this is ${BUILD}`);
  }
  const whole = rows.filter((row): row is Row => row?.facts !== undefined);
  if (whole.length !== header.files) throw new SourceError(path, 'is a shard that was cut short or damaged');
  return { path, header, rows: whole };
}

/** Returns the header that they agree on. */
function checkComplete(shards: { path: string; header: Header }[], rules: string[]): Header {
  const first = shards[0]?.header;
  if (!first) throw new UsageError('--merge needs the files that --shard wrote');
  const seen = new Set<number>();
  for (const { path, header } of shards) {
    const refuse = (cause: string): SourceError =>
      new SourceError(path, `shard ${header.index}/${header.count} ${cause}`);
    if (header.count !== first.count) throw refuse(`does not belong with shard ${first.index}/${first.count}`);
    if (header.options !== first.options) throw refuse(`was made with other options than shard ${first.index}`);
    if (header.sources !== first.sources) throw refuse(`was made from other sources than shard ${first.index}`);
    if (seen.has(header.index)) throw refuse('is given twice');
    seen.add(header.index);
  }
  const missing = Array.from({ length: first.count }, (_, index) => index + 1).filter((index) => !seen.has(index));
  if (missing.length > 0) {
    throw new UsageError(`--merge: missing shard ${missing.map((index) => `${index}/${first.count}`).join(', ')}`);
  }
  const notRun = rules.find((rule) => !first.rules.includes(rule));
  if (notRun) throw new UsageError(`--merge: the rule ${notRun} is on, but was off when the shards were made`);
  return first;
}

/** Suppressions, fingerprints and code frames are read from this checkout, so it must hold the same text. */
function checkSources(rows: Row[], reader: FileReader): void {
  const places = rows.flatMap(({ facts }) => [...facts.findings, ...facts.gaps]);
  const reported = new Set(places.map(({ location }) => location.path));
  const changed = rows.find(({ text, facts }) => reported.has(facts.path) && digestOfText(facts.path, reader) !== text);
  if (changed) {
    throw new SourceError(changed.facts.path, 'is not as the shards saw it; merge in a checkout of the same commit');
  }
}

/** The same whichever line ends a checkout has. */
function digestOfText(path: string, reader: FileReader): string {
  return digest(textOf(path, reader).replaceAll('\r\n', '\n'));
}

/** In facts, a string under the key `path` is a file's path, and no other is. */
function pathMapper(map: (path: string) => string): (key: string, value: unknown) => unknown {
  return (key, value) => (key === 'path' && typeof value === 'string' ? map(value) : value);
}
