// Declares the flags, and turns a command line into a request.

import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import * as values from '../config/values.js';
import type { LintOptions } from '../api.js';
import { MacroSeries } from '../config/macros.js';
import { RULES } from '../../rules/index.js';
import { levelsById } from '../engine/rule-names.js';
import { UsageError, type RuleLevels } from '../engine/settings.js';
import type { RuleLevel } from '../queries/rule.js';
import { FORMATS, type FormatName } from '../report/formats.js';
import { TARGET_NAMES } from '../source/target.js';
import { VERSION } from '../version.js';

interface ReportFile {
  format: FormatName;
  path: string;
}

/** The flags that the library has no option for. */
export interface Flags {
  format: FormatName;
  output?: string;
  sarif?: string;
  report?: ReportFile[];
  failOn?: values.FailOn;
  statistics?: boolean;
  verbose?: boolean;
  timing?: boolean;
  reportUnusedSuppressions?: boolean;
  writeBaseline?: string;
  pruneBaseline?: boolean;
  preCommit?: boolean;
  fix?: boolean;
  fixDryRun?: boolean;
  unsafeFixes?: boolean;
  shard?: { index: number; count: number };
  merge?: string[];
  init?: boolean;
  listRules?: boolean;
  explain?: string;
  showSettings?: string;
  lsp?: boolean;
  watch?: boolean;
  dumpIr?: string;
  stdinFilename?: string;
  why?: { path: string; line: number; endLine: number };
}

export type Request = { kind: 'print'; text: string } | { kind: 'run'; options: LintOptions; flags: Flags };

type Parsed = Flags & LintOptions & { rule?: RuleLevels; includeDir?: string[] };

const HELP_WIDTH = 100;
const EPILOGUE = `
Exit status: 0 when clean, 1 for findings, 2 when the run or a file could not be done.

Examples:
  cinit-lint --init                                     set a project up
  cinit-lint src/                                       lint a folder
  cinit-lint --new-since origin/main                    only what this branch brought in
  cinit-lint --write-baseline cinit-lint-baseline.json  accept today's findings
  cinit-lint --explain string-literal-write             why a rule exists, and what it leaves alone
`;

const EDITING = ['fix', 'writeBaseline', 'pruneBaseline'];
const ABOUT_ONE_RUN = [...EDITING, 'shard', 'merge', 'staged', 'preCommit'];
const ABOUT_SAVED_FILES = [...ABOUT_ONE_RUN, 'newSince'];
const ABOUT_REPORTS = ['output', 'sarif', 'report', 'statistics', 'fixDryRun'];

/** The flags that each one cannot be used with. */
const CONFLICTS: Readonly<Record<string, string[]>> = {
  statistics: ['shard'],
  preCommit: ['newSince', 'staged'],
  pruneBaseline: ['writeBaseline'],
  fixDryRun: ['fix'],
  shard: [...EDITING, 'merge', 'fixDryRun', 'sarif', 'report'],
  lsp: [...ABOUT_SAVED_FILES, ...ABOUT_REPORTS, 'format', 'stdinFilename'],
  stdinFilename: ABOUT_SAVED_FILES,
  watch: [...ABOUT_ONE_RUN, 'lsp', 'stdinFilename', 'why', 'dumpIr'],
  why: [...EDITING, ...ABOUT_REPORTS, 'shard', 'merge', 'newSince', 'staged'],
};

function checked(check: values.Check): (value: string) => string {
  return (value) => {
    const complaint = check(value);
    if (complaint) throw new InvalidArgumentError(complaint);
    return value;
  };
}

const filled = checked((value) => (value === '' ? 'the value is empty' : undefined));

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, filled(value)];
}

function parseCount(value: string): number {
  if (!/^0*[1-9]\d{0,8}$/.test(value)) throw new InvalidArgumentError(`\`${value}\` is not a whole number from 1`);
  return Number(value);
}

function parseRule(value: string, earlier: RuleLevels = {}): RuleLevels {
  const [id = '', level, ...excess] = value.split('=');
  checked((name) => values.checkRuleAt(name, level))(id);
  if (level === undefined || excess.length > 0) throw new InvalidArgumentError(`write ${id}=error, =warning or =off`);
  return { ...earlier, [id]: checked(values.checkRuleLevel)(level) as RuleLevel };
}

const checkFormat = values.oneOf('format', Object.keys(FORMATS));

function parseReport(value: string, earlier: ReportFile[] = []): ReportFile[] {
  const [, format, path] = /^([^:]+):(.+)$/s.exec(value) ?? [];
  if (!format || !path) throw new InvalidArgumentError(`\`${value}\` is not FORMAT:FILE, as in junit:report.xml`);
  if (path === '-') throw new InvalidArgumentError('standard output takes one report, which --format chooses');
  return [...earlier, { format: checked(checkFormat)(format) as FormatName, path }];
}

function parseShard(value: string): Flags['shard'] {
  const [index = 0, count = 0] = /^(\d{1,9})\/(\d{1,9})$/.exec(value)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > count)
    throw new InvalidArgumentError(`\`${value}\` is not I/N with I from 1 to N, as in 2/4`);
  return { index, count };
}

function parseLine(value: string): Flags['why'] {
  const [, path, first, last = first] = /^(.+?):(\d{1,9})(?::\d+|-(\d{1,9}))?$/.exec(value) ?? [];
  const [line, endLine] = [Number(first), Number(last)];
  if (!path || !line || endLine < line)
    throw new InvalidArgumentError(`\`${value}\` is not FILE:LINE, as in src/a.c:12`);
  return { path, line, endLine };
}

function addInputFlags(command: Command, macros: MacroSeries): void {
  const define = (value: string): void => macros.define(checked(values.checkDefine)(value));
  const undefine = (value: string): void => macros.undefine(checked(values.checkMacroName)(value));
  command
    .optionsGroup('What to check:')
    .option('--config <file>', 'read this in place of the nearest .cinit-lint.toml', filled)
    .option('--exclude <glob>', 'leave these files out; repeatable', collect)
    .option('--rule <id=level>', 'set a rule, a group or all to error, warning, info or off; repeatable', parseRule)
    .optionsGroup('How to read the code (rarely needed):')
    .option('-I, --include-dir <dir>', 'look for headers here first; repeatable', collect)
    .option('-D, --define <name[=value]>', 'define a macro; repeatable', define)
    .option('-U, --undefine <name>', 'hold a macro undefined; repeatable', undefine)
    .option('-p, --compile-commands <path>', 'read this compile_commands.json, or the one in this folder', filled)
    .option('--models <path>', 'read these C files for what unseen functions do; repeatable', collect)
    .option('--system-headers', "read the compiler's and the database's system headers")
    .option(
      '--target <model>',
      `type sizes: ${TARGET_NAMES.join(', ')} (default: by evidence)`,
      checked(values.checkTarget),
    )
    .option('--encoding <name>', 'of files with no byte-order mark (default: utf-8)', checked(values.checkEncoding))
    .option('--max-configs <n>', 'check at most so many #if configurations of a file', parseCount);
}

function addReportFlags(command: Command): void {
  const format = new Option('--format <name>', Object.keys(FORMATS).join(', ')).argParser(checked(checkFormat));
  command
    .optionsGroup('Output:')
    .addOption(format.default('text', 'text'))
    .option('-o, --output <file>', 'write the report here', filled)
    .option('--report <format:file>', 'also write a report in this format; repeatable', parseReport)
    .option('--sarif <file>', 'also write a SARIF log here', filled)
    .option('--statistics', 'print counts by rule, in place of the text report')
    .option(
      '--fail-on <level>',
      'exit 1 on: error, warning, info, never (default: warning)',
      checked(values.checkFailOn),
    )
    .option('--verbose', 'name each skipped function, missing include, unreached #if and limit')
    .optionsGroup('Old findings:')
    .option('--init', 'write .cinit-lint.toml and a baseline, and print a hook and a workflow')
    .option('--new-since <ref>', 'report only findings that the merge base with ref lacks', filled)
    .option('--staged', 'lint what is staged, and report only findings that HEAD lacks')
    .option('--pre-commit', 'as a hook of pre-commit: --staged, --new-since or all, as it is run')
    .option('--baseline <file>', 'leave out the findings that this file lists', filled)
    .option('--no-baseline', 'use no baseline, and so show the findings that it lists')
    .option('--write-baseline <file>', "list today's findings in this file", filled)
    .option('--prune-baseline', "drop the baseline's stale entries, and accept nothing new")
    .option('--report-unused-suppressions', 'report cinit-lint-disable comments that hide nothing')
    .optionsGroup('Fixes:')
    .option('--fix', 'make the edits that keep the meaning')
    .option('--fix-dry-run', 'print those edits as a unified diff instead')
    .option('--unsafe-fixes', 'with either: also the edits that end a bug, and so change the meaning');
}

function addModeFlags(command: Command): void {
  command
    .optionsGroup('Speed:')
    .option('-j, --jobs <n>', 'threads (default: all cores)', parseCount)
    .option('--cache-dir <dir>', "keep the cache here (default: the user's cache folder)", filled)
    .option('--no-cache', 'neither read nor write the cache')
    .option('--shard <i/n>', 'analyze share i of n, and write its facts to --output', parseShard)
    .option('--merge <file...>', 'link and report the files of all shards', collect)
    .option('--timing', 'show the time by stage and by rule')
    .optionsGroup('Editors:')
    .option('--lsp', 'be a language server, on standard input and output')
    .option('--stdin-filename <file>', 'lint standard input as if it were this file', filled)
    .option('--watch', 'stay, and report again whenever a file is saved')
    // Clients of a language server add these two by themselves.
    .addOption(new Option('--stdio').hideHelp())
    .addOption(new Option('--clientProcessId <id>').hideHelp());
}

function pathsOf({ lsp, stdinFilename }: Flags, typed: string[]): string[] {
  if (lsp && typed.length > 0) throw new UsageError('--lsp takes no paths: the editor names the files');
  if (stdinFilename === undefined) {
    if (typed.includes('-')) throw new UsageError('`-` needs --stdin-filename FILE, to say where the code belongs');
    return typed;
  }
  if (typed.some((path) => path !== '-')) throw new UsageError('--stdin-filename takes `-`, and no other path');
  return [stdinFilename];
}

function createCommand(macros: MacroSeries, print: (text: string) => void): Command {
  const command = new Command('cinit-lint')
    .description('Finds mistakes in how C and C++ data is initialized, sized and copied, with no build.')
    .argument('[paths...]', 'files, folders and globs (default: .)')
    .exitOverride()
    .configureOutput({ writeOut: print, outputError: () => undefined, getOutHelpWidth: () => HELP_WIDTH });
  addInputFlags(command, macros);
  addReportFlags(command);
  addModeFlags(command);
  command
    .optionsGroup('Help:')
    .option('--list-rules', 'list the rules with their default levels, CWE and CERT; also with --format json')
    .option('--show-settings <file>', 'print what applies to this file, and where each value came from', filled)
    .option('--explain <rule>', "print a rule's page, or a group's rules", checked(values.checkRuleId))
    .option('--why <file:line>', 'say why nothing is reported there; FILE:10-20 asks about several lines', parseLine)
    .option('--dump-ir <file>', "print the blocks of this file's functions, for contributors", filled)
    .version(VERSION, '-V, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .addHelpText('after', EPILOGUE.trimEnd());
  for (const option of command.options) option.conflicts(CONFLICTS[option.attributeName()] ?? []);
  return command;
}

/** Any other flag would make the baseline differ from what the next run finds. */
function checkInitStandsAlone(command: Command): void {
  const allowed = ['init', 'jobs', 'cache', 'cacheDir', 'verbose'];
  const isGiven = (name: string): boolean => command.getOptionValueSource(name) === 'cli' && !allowed.includes(name);
  const other = command.options.find((option) => isGiven(option.attributeName()))?.long ?? command.args[0];
  if (other !== undefined)
    throw new UsageError(
      `--init cannot be used with ${other}: it takes the whole project, as .cinit-lint.toml sets it`,
    );
}

/** Commander's complaint, on one line and without its repetitions. */
function complaintOf({ message }: CommanderError): string {
  return message
    .replace(/^error: /, '')
    .replace(/^option '(?:-\w, )?(--[\w-]+)[^']*' argument '.*' is invalid\. /s, '$1: ')
    .replace(/\n\(Did you mean (.*)\)$/, '; did you mean $1');
}

/** Throws a `UsageError`. */
export function parseCommandLine(args: readonly string[]): Request {
  const macros = new MacroSeries();
  let text = '';
  const command = createCommand(macros, (part) => (text += part));
  try {
    command.parse(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return { kind: 'print', text };
    throw new UsageError(complaintOf(error));
  }
  const flags = command.opts<Parsed>();
  if (flags.output === '-') flags.output = undefined;
  // An unset shell variable must not stand for the whole working folder.
  if (command.args.includes('')) throw new UsageError('one of the paths is empty');
  if (flags.init) checkInitStandsAlone(command);
  if (flags.unsafeFixes && !flags.fix && !flags.fixDryRun)
    throw new UsageError('--unsafe-fixes needs --fix or --fix-dry-run');
  if (flags.shard && flags.output === undefined) throw new UsageError('--shard needs --output FILE for its facts');
  if (flags.merge && command.args.length > 0) throw new UsageError('--merge takes the files of shards, and no paths');
  const options = {
    ...flags,
    ...macros.result(),
    paths: pathsOf(flags, command.args),
    rules: flags.rule && levelsById(flags.rule, RULES),
    includeDirs: flags.includeDir,
  };
  return { kind: 'run', options, flags };
}
