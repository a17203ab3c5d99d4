// Answers the server's requests, with one session for each project that has an open buffer.

import { describeFailure } from '../../config/failure.js';
import { rootOf } from '../../engine/plan/project.js';
import type { Rule } from '../../queries/rule.js';
import { parentOf, relativePath } from '../../source/paths.js';
import { searchRoots } from '../../source/project-files.js';
import { causeOf } from '../../source/system-error.js';
import { Drafts } from './drafts.js';
import type { Checked, OpenBuffer, Reply, Request, ServerOptions } from './messages.js';
import { Session } from './session.js';

interface Placed extends OpenBuffer {
  roots: string[];
  /** The same for the buffers of one session. */
  key: string;
}

export class Checker {
  private readonly sessions = new Map<string, Session>();
  private readonly drafts = new Drafts();
  /** The buffers whose last check failed. Each rescan tries them again. */
  private readonly failed = new Set<string>();

  constructor(
    private readonly options: ServerOptions,
    private readonly catalogue: readonly Rule[],
    private readonly isSuperseded: () => boolean,
  ) {}

  async answer({ buffers, rescans, check }: Request): Promise<Reply> {
    const placed = buffers.map(place);
    this.drafts.keepOnly(new Set(buffers.map(({ path }) => path)));
    if (rescans) this.failed.clear();
    for (const [key, session] of this.sessions) {
      const isWanted = placed.some((buffer) => buffer.key === key);
      if (!isWanted || !session.update(buffers, rescans)) this.sessions.delete(key);
    }
    const subject = placed.find(({ path }) => path === check);
    const checked = subject && (await this.check(subject, buffers).catch((error) => this.fail(subject, error)));
    return { checked, outdated: this.outdatedAmong(placed) };
  }

  /** The half-typed ones first: whether they still are decides what the others show. */
  private outdatedAmong(placed: readonly Placed[]): string[] {
    return placed
      .filter(({ path, key }) => !this.failed.has(path) && !this.sessions.get(key)?.isUpToDate(path))
      .map(({ path }) => path)
      .sort((left, right) => Number(this.drafts.isHalfTyped(right)) - Number(this.drafts.isHalfTyped(left)));
  }

  private async check(subject: Placed, buffers: readonly OpenBuffer[]): Promise<Checked | undefined> {
    const { path, folder, roots, key } = subject;
    const { catalogue, isSuperseded } = this;
    const setup = { catalogue, options: { ...this.options, cwd: folder }, roots, isSuperseded };
    const session = this.sessions.get(key) ?? (await Session.open(setup, buffers));
    this.sessions.set(key, session);
    const linted = await session.lint(path);
    this.failed.delete(path);
    if (linted === 'superseded') return undefined;
    const warnings = [...session.warnings].map((message) => ({ isFailure: false, message }));
    if (linted === 'excluded') return { findings: [], notices: warnings };
    const problems = linted.facts.problems.map((problem) => ({
      isFailure: true,
      message: `${relativePath(folder, problem.path)}: ${problem.message}`,
    }));
    return { findings: this.drafts.findingsToShow(linted, session), notices: [...problems, ...warnings] };
  }

  private fail({ path, folder }: Placed, error: unknown): Checked {
    this.failed.add(path);
    const message = describeFailure(error, folder) ?? `internal error: ${causeOf(error)} (please report this)`;
    return { findings: [], notices: [{ isFailure: true, message }] };
  }
}

function place(buffer: OpenBuffer): Placed {
  const roots = searchRoots(rootOf(buffer.folder), [parentOf(buffer.path)]);
  return { ...buffer, roots, key: [buffer.folder, ...roots].join('\0') };
}
