// Suppression comments: `cinit-lint-disable-line`, `-disable-next-line`, `-disable` … `-enable`, and `NOLINT`.

import { commentsAndLiterals, type Stretch } from '../source/comments.js';
import { locationOf, type Location, type Position, type SourceFile } from '../source/source-file.js';
import type { Finding } from '../engine/finding.js';
import { UNUSED_SUPPRESSION } from '../engine/settings.js';
import type { Levels } from './levels.js';

type Action = 'disable-line' | 'disable-next-line' | 'disable' | 'enable';

/** One rule of one comment. */
interface Directive {
  action: Action;
  /** Every rule when absent. */
  rule: string | undefined;
  comment: Location;
  /** The line that a `disable-next-line` is meant for. */
  nextLine: number;
  /** A `NOLINT` may be meant for another tool, so it is never called unused. */
  isShared: boolean;
}

const MARKER = /cinit-lint-(?:disable|enable)|NOLINT/;
/** At the start of the comment, or after another tool's comment on the same line. */
const OWN_DIRECTIVE =
  /(?:^|\/\/)[\s/*!<]*cinit-lint-(disable-next-line|disable-line|disable|enable)(?=$|[\s:]|--)(.*)/s;
const START_OF_REASON = /--|\/\/|\s[-–—]\s/;
/** Not as a word in a sentence: first in the comment, after a mark such as `;` or `--`, or with a list. */
const NOLINT =
  /(?:(?<=^\W*|(?:[;:,.)(/*#!-]|\n)\s*)|\b(?=NOLINT[A-Z]*\())NOLINT(NEXTLINE|BEGIN|END)?\b(?:\(([^)]*)\))?/;
const NOLINT_ACTIONS: Readonly<Record<string, Action>> = {
  NEXTLINE: 'disable-next-line',
  BEGIN: 'disable',
  END: 'enable',
};

export class Suppressions {
  private readonly directives: Directive[];
  private readonly used = new Set<Directive>();

  constructor(private readonly file: SourceFile) {
    this.directives = MARKER.test(file.text) ? directivesOf(file) : [];
  }

  /** Each with a key that stays the same where it moves with the code that it covers. */
  list(): { comment: Location; key: string }[] {
    return this.directives.flatMap(({ action, rule, comment, nextLine }) => {
      const line = action === 'disable-line' ? comment.line : Math.min(nextLine, this.file.lineCount);
      const code = action === 'disable' ? '' : this.file.lineText(line).replace(/\s+/g, '');
      return action === 'enable' ? [] : { comment, key: `${action} ${rule} ${code}` };
    });
  }

  /** By the place at which the finding starts. */
  suppresses({ rule, location }: Finding, levels: Levels): boolean {
    const relevant = this.directives.filter(
      ({ rule: name }) => name === undefined || levels.idsOf(name).includes(rule),
    );
    const covering = [
      ...relevant.filter((directive) => coversLine(directive, location.line)),
      ...[false, true].flatMap((isShared) => openRegion(relevant, isShared, location) ?? []),
    ];
    for (const directive of covering) this.used.add(directive);
    return covering.length > 0;
  }

  /** To be asked after every finding of the file has been offered. A rule that is off had no chance to be heard. */
  unused(levels: Levels): Finding[] {
    return this.directives
      .filter((directive) => !directive.isShared && directive.action !== 'enable' && !this.used.has(directive))
      .filter(({ rule = '', comment }) => {
        const ids = levels.idsOf(rule);
        return ids.length === 0 || ids.some((id) => levels.isOn(id, comment.path));
      })
      .map(({ rule, comment }) => ({
        rule: UNUSED_SUPPRESSION,
        level: 'warning',
        location: comment,
        notes: [],
        ...describeUnused(rule, levels),
      }));
  }
}

function describeUnused(rule: string | undefined, levels: Levels): { message: string; help: string } {
  if (rule === undefined) return { message: 'this comment suppresses no finding', help: 'remove it' };
  if (levels.idsOf(rule).length > 0)
    return { message: `this comment suppresses no \`${rule}\` finding`, help: 'remove it' };
  return { message: `\`${rule}\` is not a rule`, help: 'see `--list-rules`; a reason goes after ` -- `' };
}

function coversLine({ action, comment, nextLine }: Directive, line: number): boolean {
  if (action === 'disable-line') return comment.line <= line && line <= comment.endLine;
  return action === 'disable-next-line' && line === nextLine;
}

function openRegion(directives: Directive[], isShared: boolean, at: Position): Directive | undefined {
  const last = directives.findLast(
    (directive) =>
      directive.isShared === isShared &&
      (directive.action === 'disable' || directive.action === 'enable') &&
      (directive.comment.line - at.line || directive.comment.column - at.column) < 0,
  );
  return last?.action === 'disable' ? last : undefined;
}

function directivesOf(file: SourceFile): Directive[] {
  const directives: Directive[] = [];
  const comments = [...commentsAndLiterals(file.text)].filter(({ kind }) => kind === 'comment');
  for (const [index, { start, end }] of comments.entries()) {
    const text = file.text.slice(start, end).replace(/\*\/$/, '');
    if (!MARKER.test(text)) continue;
    const comment = locationOf({ file, start, end });
    directives.push(
      ...ownDirectives(text, comment, lineAfter(file, comments, index)),
      ...nolintDirectives(text, comment),
    );
  }
  // clang-tidy refuses a `NOLINTBEGIN` that has no end.
  const isEnded = ({ rule }: Directive, at: number): boolean =>
    directives.slice(at).some((end) => end.isShared && end.action === 'enable' && (end.rule ?? rule) === rule);
  return directives.filter((each, at) => !each.isShared || each.action !== 'disable' || isEnded(each, at));
}

/** The line after a comment, and after the lines of comment onto which its reason runs. */
function lineAfter(file: SourceFile, comments: readonly Stretch[], index: number): number {
  let line = file.position(comments[index]?.end ?? 0).line + 1;
  for (let next = comments[++index]; next; next = comments[++index]) {
    const [from, to] = [file.position(next.start), file.position(next.end)];
    if (from.line < line) continue;
    const before = file.lineText(from.line).slice(0, from.column - 1);
    if (from.line > line || before.trim() !== '') break;
    const after = file.lineText(to.line).slice(to.column - 1);
    if (after.trim() !== '') return to.line;
    line = to.line + 1;
  }
  return line;
}

function ownDirectives(text: string, comment: Location, nextLine: number): Directive[] {
  const match = OWN_DIRECTIVE.exec(text);
  if (!match) return [];
  const list = (match[2] ?? '').split(START_OF_REASON)[0] ?? '';
  return rulesIn(list).map((rule) => ({ action: match[1] as Action, rule, comment, nextLine, isShared: false }));
}

function nolintDirectives(text: string, comment: Location): Directive[] {
  const match = NOLINT.exec(text);
  if (!match) return [];
  const action = NOLINT_ACTIONS[match[1] ?? ''] ?? 'disable-line';
  const nextLine = comment.endLine + 1;
  return rulesIn(match[2] ?? '').map((rule) => ({ action, rule, comment, nextLine, isShared: true }));
}

function rulesIn(list: string): (string | undefined)[] {
  const rules = new Set(list.split(/[\s,:]+/).filter((word) => word !== '' && !/^\*+$/.test(word)));
  return rules.size > 0 ? [...rules] : [undefined];
}
