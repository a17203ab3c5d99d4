// What every output format is given, and the few things that they all ask of it.

import { LEVELS, type Finding, type Fix, type Level } from '../engine/finding.js';
import type { RunResult } from '../engine/settings.js';
import { STRAY } from '../source/decode.js';
import { printablePlace } from './escape.js';

export interface Report extends RunResult {
  cwd: string;
  /** The `compile_commands.json` that was used. */
  compileCommands?: string;
  /** The commit that was linted in place of the checkout. */
  revision?: string;
}

export interface RenderOptions {
  color: boolean;
  verbose: boolean;
  failsOnInfo?: boolean;
  /** Tells the user something that has no place in the report itself. */
  warn(message: string): void;
}

export function bySeverity(left: Finding, right: Finding): number {
  return LEVELS.indexOf(left.level) - LEVELS.indexOf(right.level);
}

export function levelCounts(findings: readonly Finding[]): { errors: number; warnings: number; info: number } {
  const count = (level: Level): number => findings.filter((finding) => finding.level === level).length;
  return { errors: count('error'), warnings: count('warning'), info: count('info') };
}

/** The message for formats that have no line of their own for the `#if` condition. */
export function messageWithCondition({ message, condition }: Finding): string {
  return condition === undefined ? message : `${message} (when \`${condition}\`)`;
}

function helpLines({ help }: Finding): string[] {
  return help === undefined ? [] : [`help: ${help}`];
}

export function messageAndHelp(finding: Finding): string[] {
  return [messageWithCondition(finding), ...helpLines(finding)];
}

/** What follows a finding's message, in formats that show no code. */
export function detailLines(root: string, finding: Finding): string[] {
  const notes = finding.notes.map((note) => `${printablePlace(root, note.location)}: ${note.message}`);
  return [...notes, ...(finding.drawing ?? []), ...helpLines(finding)];
}

/** For formats whose edits are text. Only `--fix` can move bytes that are no characters. */
export function textualFix({ fix }: Finding): Fix | undefined {
  return fix?.edits.some(({ text }) => text.includes(STRAY)) ? undefined : fix;
}

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}
