// A one-line progress bar. It is drawn when told of progress, not by a timer, since analysis may hold the thread.

import type { Progress } from '../engine/settings.js';

const QUIET_START_MS = 1000;
const REDRAW_INTERVAL_MS = 100;
const BAR_WIDTH = 30;
const DEFAULT_COLUMNS = 80;
const CLEAR_LINE = '\r\x1b[K';

interface Terminal {
  columns?: number;
  write(text: string): unknown;
}

export class ProgressBar {
  private nextDraw: number;
  private isShown = false;

  constructor(
    private readonly terminal: Terminal,
    private readonly now = (): number => performance.now(),
  ) {
    this.nextDraw = now() + QUIET_START_MS;
  }

  update({ done, total }: Progress): void {
    if (this.now() < this.nextDraw || total === 0) return;
    this.nextDraw = this.now() + REDRAW_INTERVAL_MS;
    this.isShown = true;
    const bar = '#'.repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '-');
    // A line that wrapped could not be cleared.
    const width = (this.terminal.columns || DEFAULT_COLUMNS) - 1;
    this.terminal.write(CLEAR_LINE + `${done}/${total} files [${bar}]`.slice(0, width));
  }

  clear(): void {
    if (this.isShown) this.terminal.write(CLEAR_LINE);
    this.isShown = false;
  }
}
