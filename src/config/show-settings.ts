// `--show-settings`: what applies to one file, and where each value came from.

import { RULES } from '../../rules/index.js';
import type { LintOptions } from '../api.js';
import { JobPlanner } from '../engine/plan/jobs.js';
import { declaredEncodingOf, nestedFileIn, overridesFor, overridesForJob } from '../engine/plan/layers.js';
import { openProject } from '../engine/plan/project.js';
import type { FileJob } from '../engine/facts.js';
import { UsageError, type Override, type Settings } from '../engine/settings.js';
import { Preprocessor } from '../preprocess/preprocessor.js';
import type { CompileOptions, Unit } from '../preprocess/unit.js';
import { printable, shownPath } from '../report/escape.js';
import { decode } from '../source/decode.js';
import { encodingFor } from '../source/declared-encoding.js';
import { kindOf } from '../source/file-kind.js';
import { matcherOf } from '../source/path-matcher.js';
import { absolutePath } from '../source/paths.js';
import { FileReader } from '../source/reader.js';
import { targetOf } from '../source/target.js';
import type { Warn } from './databases.js';
import type { Parts } from './parts.js';
import { resolveSettings } from './resolve.js';
import { sizeFlagsOf } from './size-flags.js';

const COMMAND_LINE = 'command line';
const DEFAULT = 'default';

type Row = readonly [key: string, value: string, origin: string];
type Layer = Pick<Override, 'origin' | 'rules' | 'compile' | 'encoding'>;

interface Subject {
  job: FileJob;
  options: LintOptions;
  settings: Settings;
  parts: Parts;
}

/** Throws a `UsageError` or a `SourceError`. */
export async function showSettings(typed: string, options: LintOptions, warn: Warn): Promise<string> {
  const { settings, parts } = await resolveSettings({ ...options, paths: [typed] }, warn);
  const path = absolutePath(settings.cwd, typed);
  if (!kindOf(path)) throw new UsageError(`--show-settings: ${typed} is not a C or C++ file`);
  const reader = new FileReader({ encoding: declaredEncodingOf(settings) });
  const { encoding } = decode(path, reader.bytes(path), reader.options.encoding);
  const project = await openProject({ ...settings, paths: [path], excludes: [] });
  const job = new JobPlanner(settings, project, reader).jobFor(path);
  const usual = targetOf(job.compile, settings.target);
  const preprocessor = new Preprocessor({ reader, projectFiles: project.files, target: usual });
  const [unit] = preprocessor.units({ ...job, maxConfigs: 1, defersBodies: true }, []);
  const subject = { job, options, settings, parts };
  const layers = layersOf(subject, overridesFor(job.path, settings.overrides));
  const encodingOrigin = options.encoding ? COMMAND_LINE : layers.findLast((layer) => layer.encoding)?.origin;
  return table([
    ...fileRows(subject),
    encodingRow(encoding, encodingFor(path, reader.options.encoding), encodingOrigin),
    ...compileRows(subject, unit),
    ...[...(unit?.models ?? [])].map((name): Row => ['shipped model', name, 'an include']),
    ...functionRows(subject),
    ...ruleRows(layers),
  ]);
}

function fileRows({ job: { path, language, includer }, options, settings, parts }: Subject): Row[] {
  const part = parts.of(path);
  const excludedBy = settings.excludes.find((files) => matcherOf(files)(path));
  const excluder = excludedBy && parts.all.find(({ config }) => config.exclude === excludedBy.patterns);
  const languageOrigin = kindOf(path)?.language ? 'extension' : includer ? 'includer' : 'content';
  const isNamed = options.config !== undefined && part === parts.main;
  return [
    ['file', shownPath(settings.cwd, path), COMMAND_LINE],
    ['config', part.name || 'none', isNamed ? COMMAND_LINE : 'the nearest in use'],
    ['excluded', String(excludedBy !== undefined), excludedBy ? (excluder?.name ?? COMMAND_LINE) : DEFAULT],
    ['language', language, languageOrigin],
    ...(includer ? [['includer', shownPath(settings.cwd, includer), 'the header is read inside it'] as const] : []),
  ];
}

function encodingRow(used: string, declared: string | undefined, origin: string | undefined): Row {
  if (declared === undefined) return ['encoding', used, used === 'utf-8' ? DEFAULT : 'byte-order mark'];
  const remark = used === declared ? '' : `; not used, since the file is marked as ${used}`;
  return ['encoding', declared, `${origin}${remark}`];
}

function compileRows(subject: Subject, unit: Unit | undefined): Row[] {
  const { job, options, settings, parts } = subject;
  const { path, includer, compile } = job;
  const recorded = {
    origin: shownPath(settings.cwd, parts.of(includer ?? path).database?.path ?? ''),
    compile: settings.compileByFile.get(includer ?? path),
  };
  const layers = [recorded, ...layersOf(subject, overridesForJob(path, includer, settings.overrides))];
  const originOf = (says: (options: CompileOptions) => unknown): string =>
    layers.findLast((layer) => layer.compile && says(layer.compile))?.origin ?? DEFAULT;
  const listed = (key: string, list: 'includeDirs' | 'forcedIncludes' | 'defines' | 'undefines'): Row[] =>
    compile[list].map((value) => [
      key,
      list.endsWith('efines') ? value : shownPath(settings.cwd, value),
      originOf((own) => own[list].includes(value)),
    ]);
  const { config, name } = parts.of(path);
  const maxConfigs = compile.maxConfigs ?? settings.maxConfigs;
  const maxConfigsOrigin = options.maxConfigs ? COMMAND_LINE : config['max-configs'] ? name : DEFAULT;
  const evidence = unit?.targetOrigin;
  const inDatabase = evidence !== undefined && evidence === compile.compiler?.source ? ` in ${recorded.origin}` : '';
  const narrower = unit?.narrowed()?.target.name;
  const targetOrigin =
    (evidence === undefined ? originOf(({ target, m32 }) => target ?? m32) : evidence + inDatabase) +
    (narrower ? `; an error must also hold on ${narrower}` : '');
  return [
    ['target', unit?.target.name ?? settings.target, targetOrigin],
    ...sizeFlagsOf(compile).map((flag): Row => ['size flag', flag, recorded.origin]),
    ...listed('include-dirs', 'includeDirs'),
    ...listed('forced include', 'forcedIncludes'),
    ...listed('defines', 'defines'),
    ...listed('undefines', 'undefines'),
    ['max-configs', Number.isFinite(maxConfigs) ? String(maxConfigs) : 'none', maxConfigsOrigin],
  ];
}

function functionRows({ options, parts }: Subject): Row[] {
  return [
    ...(options.models ?? []).map((path): Row => ['models', path, COMMAND_LINE]),
    ...parts.all.flatMap(({ name, config }) => [
      ...(config.models ?? []).map((path): Row => ['models', path, name]),
      ...Object.entries(config.functions ?? {}).flatMap(([key, names]) =>
        names.map((value): Row => [`functions.${key}`, value, name]),
      ),
    ]),
  ];
}

function ruleRows(layers: readonly Layer[]): Row[] {
  return RULES.map(({ id, level }) => {
    const layer = layers.findLast(({ rules }) => rules[id]);
    return [`rules.${id}`, layer?.rules[id] ?? level, layer?.origin ?? DEFAULT];
  });
}

/** The weakest first. */
function layersOf({ job, settings, parts }: Subject, overrides: readonly Override[]): Layer[] {
  const { rules, compile, encoding, forcedRules, forcedCompile } = settings;
  return [
    ...(nestedFileIn(overrides) ? [] : [{ origin: parts.of(job.path).name, rules, compile, encoding }]),
    ...overrides,
    { origin: COMMAND_LINE, rules: forcedRules, compile: forcedCompile },
  ];
}

/** One long value does not push all origins aside. */
const MAX_COLUMN = 56;

function table(rows: readonly Row[]): string {
  const settings = rows.map(([key, value]) => printable(`${key} = ${value}`));
  const width = Math.min(MAX_COLUMN, Math.max(...settings.map(({ length }) => length)));
  return rows.map(([, , origin], index) => `${settings[index]?.padEnd(width)}  # ${printable(origin)}\n`).join('');
}
