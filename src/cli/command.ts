// Carries out one command line, and turns whatever happens into an exit code.

import { RULES } from '../../rules/index.js';
import { describeFailure } from '../config/failure.js';
import { resolveSettings } from '../config/resolve.js';
import type { FailOn } from '../config/values.js';
import { isMoreSevere } from '../engine/finding.js';
import { rulesNamed } from '../engine/rule-names.js';
import { run } from '../engine/run.js';
import type { RunResult, Settings } from '../engine/settings.js';
import { printable } from '../report/escape.js';
import type { Report } from '../report/report.js';
import { ruleList, ruleListJson } from '../report/rule-list.js';
import { rulePage } from '../report/rule-page.js';
import { absolutePath } from '../source/paths.js';
import { attempt, causeOf } from '../source/system-error.js';
import { parseCommandLine, type Flags } from './flags.js';
import { complain, complaint, makeFolderFor, writeStderr, writeStdout } from './output.js';
import { checkOutputs } from './output-paths.js';
import type { HookOptions } from './pre-commit.js';
import { ProgressBar } from './progress.js';
import { publish } from './publish.js';
import { tuneV8 } from './v8-tuning.js';

const EXIT = { clean: 0, findings: 1, failure: 2 } as const;

export interface Outcome {
  exitCode: number;
  /** When files were linted. */
  report?: Report;
  /** Why the run could not be done. */
  failure?: string;
}

function withFlags(settings: Settings, flags: Flags): Settings {
  const absolute = (path: string): string => absolutePath(settings.cwd, path);
  const { shard, output = '', writeBaseline } = flags;
  return {
    ...settings,
    // A new baseline replaces the configured one, which need not exist yet.
    ...(writeBaseline !== undefined && {
      writeBaseline: absolute(writeBaseline),
      baseline: undefined,
      otherBaselines: [],
    }),
    pruneBaseline: flags.pruneBaseline,
    shard: shard && { ...shard, output: absolute(output) },
    merge: flags.merge?.map(absolute),
    fix: flags.fix ? 'apply' : flags.fixDryRun ? 'dry-run' : 'off',
    unsafeFixes: flags.unsafeFixes,
    reportUnusedSuppressions: flags.reportUnusedSuppressions ?? settings.reportUnusedSuppressions,
    countsMended: [flags, ...(flags.report ?? [])].some(({ format }) => format === 'github'),
    timing: flags.timing ?? false,
  };
}

async function runWithProgress(given: Settings): Promise<RunResult> {
  const settings = { ...given, beforeAnalysis: tuneV8 };
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return run(settings, RULES);
  const bar = new ProgressBar(process.stderr);
  try {
    return await run({ ...settings, onProgress: (progress) => bar.update(progress) }, RULES);
  } finally {
    bar.clear();
  }
}

function exitCodeOf({ findings, problems }: Report, failOn: FailOn): number {
  if (problems.length > 0) return EXIT.failure;
  const fails = findings.some(({ level }) => failOn !== 'never' && !isMoreSevere(failOn, level));
  return fails ? EXIT.findings : EXIT.clean;
}

async function lintFiles(
  { leftToOthers, ...options }: HookOptions,
  flags: Flags,
  adjust = (settings: Settings): Settings => settings,
): Promise<Outcome> {
  const resolved = await resolveSettings(options, complain);
  checkOutputs(options, flags, resolved);
  const settings = adjust({ ...withFlags(resolved.settings, flags), leftToOthers });
  if (flags.stdinFilename !== undefined) {
    settings.snapshot = await (await import('./stdin.js')).snapshotFromStdin(flags.stdinFilename, settings.cwd);
  }
  if (settings.shard) makeFolderFor(settings.shard.output);
  const report = {
    ...(await runWithProgress(settings)),
    cwd: settings.cwd,
    compileCommands: resolved.compileCommands,
    revision: settings.newSince?.split('...')[1] || undefined,
  };
  const failOn = flags.failOn ?? settings.failOn;
  await publish(report, { ...flags, failOn });
  return { exitCode: exitCodeOf(report, failOn), report };
}

async function print(text: string): Promise<Outcome> {
  await writeStdout(text);
  return { exitCode: EXIT.clean };
}

async function dispatch(args: readonly string[]): Promise<Outcome> {
  const request = parseCommandLine(args);
  if (request.kind === 'print') return print(request.text);
  const { options, flags } = request;
  if (flags.lsp) return { exitCode: await (await import('../server/stdio.js')).serveOnStdio(options) };
  if (flags.init) {
    const report = await (await import('./init/init.js')).initialize(options, runWithProgress);
    return { exitCode: exitCodeOf(report, 'never'), report };
  }
  if (flags.listRules) return print(flags.format === 'json' ? ruleListJson(RULES) : ruleList(RULES));
  const explained = RULES.find((rule) => rule.id === flags.explain);
  if (flags.explain) return print(explained ? rulePage(explained) : ruleList(rulesNamed(flags.explain, RULES)));
  if (flags.why) return print(await (await import('./why.js')).whyReport(flags.why, flags.verbose === true, options));
  if (flags.dumpIr !== undefined) return print(await (await import('./why.js')).irReport(flags.dumpIr, options));
  if (flags.watch) {
    const { watchFiles } = await import('./watch.js');
    return watchFiles(
      (watching) => lintFiles(options, flags, watching),
      (error) => fail(error, args),
    );
  }
  if (flags.showSettings !== undefined) {
    const { showSettings } = await import('../config/show-settings.js');
    return print(await showSettings(flags.showSettings, options, complain));
  }
  const chosen = flags.preCommit ? (await import('./pre-commit.js')).preCommitOptions(options) : options;
  return chosen ? lintFiles(chosen, flags) : { exitCode: EXIT.clean };
}

/** One line. Only a fault of our own has more to tell, and only to `--verbose`. */
export async function fail(error: unknown, args: readonly string[]): Promise<Outcome> {
  const cwd = attempt(() => absolutePath('.'));
  const expected = cwd === undefined ? 'the working folder no longer exists' : describeFailure(error, cwd);
  const stack =
    expected === undefined && args.includes('--verbose') && error instanceof Error ? error.stack : undefined;
  const message = expected ?? `internal error: ${causeOf(error)} (please report this, with the output of --verbose)`;
  await writeStderr([complaint(message), ...(stack?.split('\n').map(printable) ?? [])]);
  return { exitCode: EXIT.failure, failure: message };
}

/** Never rejects. All output has been written when it resolves. */
export function runCommand(args: readonly string[]): Promise<Outcome> {
  return dispatch(args).catch((error: unknown) => fail(error, args));
}

/** Does not wait for background work, such as the optimizing of WebAssembly that will never run again. */
export function exit({ exitCode }: Outcome): never {
  process.exit(exitCode);
}
