// Decides what is linted next. Edits that arrive during an analysis cut it short, and make one new analysis.

import { causeOf } from '../source/system-error.js';
import type { AnalysisThread } from './analysis-thread.js';
import type { Checked, OpenBuffer, Reply, Request } from './analysis/messages.js';

/** The files that depend on an edited one wait for a pause in the typing. */
const PAUSE_MS = 200;
/** Not every editor reports changes on disk, so they are looked for: this often, or more seldom where that takes long. */
const MIN_RESCAN_INTERVAL_MS = 2000;
const RESCAN_INTERVAL_PER_COST = 50;

export interface SchedulerHost {
  buffers(): OpenBuffer[];
  publish(path: string, checked: Checked): void;
}

export class Scheduler {
  private readonly edited = new Set<string>();
  private outdated: string[] = [];
  /** Buffers on which the thread died. They are tried again once they are edited. */
  private readonly fatal = new Set<string>();
  private needsSync = false;
  private needsRescan = false;
  private isBusy = false;
  private pause: NodeJS.Timeout | undefined;
  private rescanTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly thread: AnalysisThread,
    private readonly host: SchedulerHost,
  ) {}

  noteEdit(path: string): void {
    this.thread.supersede();
    this.fatal.delete(path);
    this.edited.delete(path);
    this.edited.add(path);
    clearTimeout(this.pause);
    this.pause = setTimeout(() => {
      this.pause = undefined;
      this.wake();
    }, PAUSE_MS);
    this.rescanTimer ??= setTimeout(() => this.rescan(), MIN_RESCAN_INTERVAL_MS);
    this.wake();
  }

  noteClose(path: string): void {
    this.edited.delete(path);
    this.needsSync = true;
    this.wake();
  }

  rescan(): void {
    this.needsRescan = true;
    this.wake();
  }

  /** Not at once, so that the edits which have already arrived are taken in first. */
  private wake(): void {
    if (this.isBusy) return;
    this.isBusy = true;
    setImmediate(() => void this.step());
  }

  private async step(): Promise<void> {
    const check = [...this.edited].at(-1) ?? (this.pause ? undefined : this.outdated[0]);
    const hasWork = check !== undefined || this.needsSync || this.needsRescan;
    if (hasWork) await this.send({ buffers: this.host.buffers(), rescans: this.needsRescan, check });
    this.isBusy = false;
    if (hasWork) this.wake();
  }

  private async send(request: Request): Promise<void> {
    const { check, rescans, buffers } = request;
    this.needsSync = this.needsRescan = false;
    if (check !== undefined) this.edited.delete(check);
    const start = performance.now();
    const { checked, outdated } = await this.thread.ask(request).catch((error) => this.afterDeath(check, error));
    this.outdated = outdated.filter((path) => !this.fatal.has(path));
    if (rescans) this.planRescan(check === undefined ? performance.now() - start : 0, buffers.length > 0);
    if (check !== undefined && checked && !this.edited.has(check)) this.host.publish(check, checked);
  }

  private afterDeath(check: string | undefined, error: unknown): Reply {
    if (check !== undefined) this.fatal.add(check);
    const notices = [{ isFailure: true, message: `${check}: the analysis failed (${causeOf(error)})` }];
    return { checked: { findings: [], notices }, outdated: [] };
  }

  private planRescan(costMs: number, isWanted: boolean): void {
    clearTimeout(this.rescanTimer);
    const interval = Math.max(MIN_RESCAN_INTERVAL_MS, costMs * RESCAN_INTERVAL_PER_COST);
    this.rescanTimer = isWanted || this.edited.size > 0 ? setTimeout(() => this.rescan(), interval) : undefined;
  }
}
