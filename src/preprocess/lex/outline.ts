// Finds the directives of a file in one scan and links its #if groups, so that skipping a branch is a jump.

import { wordMap } from '../../source/words.js';
import {
  BACKSLASH,
  HASH,
  SLASH,
  codeLineEnd,
  commentEnd,
  identifierEnd,
  isBlank,
  isLineEnd,
  logicalLineEnd,
  spliceEnd,
  withoutSplices,
} from './characters.js';
import { LimitError, MAX_CONDITIONAL_DEPTH } from '../limits.js';

/** `if` and `elif` cover their `def` and `ndef` forms. The last directive of every outline is the `end` of the file. */
export type DirectiveKind =
  | 'if'
  | 'elif'
  | 'else'
  | 'endif'
  | 'define'
  | 'undef'
  | 'include'
  | 'pragma'
  | 'error'
  | 'conflict'
  | 'ignored'
  | 'end';

export interface Directive {
  kind: DirectiveKind;
  readonly keyword: string;
  readonly index: number;
  readonly start: number;
  /** Where the text after the keyword starts. */
  readonly operandStart: number;
  readonly end: number;
  /** There are tokens between the directive before and this one. */
  readonly followsCode: boolean;
  /** The `#if`, `#elif` or `#else` whose branch holds this directive, or its group. */
  parent: Directive | undefined;
  /** For a branch: the directive that ends it. */
  next: Directive | undefined;
  /** For an `#elif`, `#else` or `#endif`: the branch that it ends. */
  previous: Directive | undefined;
}

const KINDS = wordMap<DirectiveKind>([
  ['if ifdef ifndef', 'if'],
  ['elif elifdef elifndef', 'elif'],
  ['else', 'else'],
  ['endif', 'endif'],
  ['define', 'define'],
  ['undef', 'undef'],
  ['include include_next import', 'include'],
  ['pragma', 'pragma'],
  ['error', 'error'],
]);

const PERCENT = 37;
/** With splices. */
const MAX_KEYWORD_SPAN = 64;
/** `#asm("sei")` ends with its line. */
const ASSEMBLY_START = /(?:pragma[ \t]+)?asm\b(?![ \t]*\()/iy;
const ASSEMBLY_END = /#[ \t]*(?:pragma[ \t]+)?endasm\b/gi;
const CONFLICT_START = '<<<<<<<';
/** The keyword of the directive that takes in a conflict's later sides. */
export const CONFLICT_END = '>>>>>>>';

export function outlineOf(text: string): Directive[] {
  const directives = new DirectiveScanner(text).scan();
  linkBranches(directives);
  return directives;
}

export function isBranch({ kind }: Directive): boolean {
  return kind === 'if' || kind === 'elif' || kind === 'else';
}

/** The branch and those around it, innermost first. */
export function withOuter(branch: Directive | undefined): Directive[] {
  const branches: Directive[] = [];
  for (let outer = branch; outer; outer = outer.parent) branches.push(outer);
  return branches;
}

class DirectiveScanner {
  private readonly directives: Directive[] = [];
  private hasCode = false;
  private isInConflict = false;
  private mayHoldAssembly = true;

  constructor(private readonly text: string) {}

  scan(): Directive[] {
    const { text } = this;
    for (let offset = 0; offset < text.length; offset++) {
      const start = this.skipBlanks(offset);
      offset = start < text.length && !isLineEnd(text.charCodeAt(start)) ? this.line(start) : start;
    }
    this.add('end', '', text.length, text.length, text.length);
    return this.directives;
  }

  /** Returns the end of the line whose first token is at `start`. */
  private line(start: number): number {
    const code = this.text.charCodeAt(start);
    if (code === HASH) return this.directive(start, start + 1);
    if (code === PERCENT && this.text.startsWith('%:', start)) return this.directive(start, start + 2);
    const markerEnd = code === this.text.charCodeAt(start + 1) ? this.conflictMarkerEnd(start) : start;
    if (markerEnd > start && this.isInConflict) return this.add('conflict', '', start, markerEnd, markerEnd);
    if (markerEnd > start) return this.add('ignored', CONFLICT_END, start, markerEnd, markerEnd);
    this.hasCode = true;
    return codeLineEnd(this.text, start);
  }

  private directive(start: number, afterHash: number): number {
    const { text } = this;
    const keywordStart = this.skipBlanks(afterHash);
    let keywordEnd = identifierEnd(text, keywordStart);
    while (text.charCodeAt(keywordEnd) === BACKSLASH && spliceEnd(text, keywordEnd) > keywordEnd) {
      if (KINDS.has(withoutSplices(text.slice(keywordStart, keywordEnd)))) break;
      keywordEnd = identifierEnd(text, spliceEnd(text, keywordEnd));
      if (keywordEnd - keywordStart > MAX_KEYWORD_SPAN) break;
    }
    const keyword = withoutSplices(text.slice(keywordStart, keywordEnd));
    const kind = KINDS.get(keyword) ?? 'ignored';
    const assemblyEnd = keyword === 'asm' || keyword === 'pragma' ? this.assemblyEnd(keywordStart) : undefined;
    if (assemblyEnd !== undefined) return this.add('ignored', 'asm', start, keywordEnd, assemblyEnd);
    return this.add(kind, kind === 'define' ? kind : keyword, start, keywordEnd, codeLineEnd(this.text, keywordEnd));
  }

  /** All from `#asm` to `#endasm` is one directive, since what stands between is no C. */
  private assemblyEnd(keywordStart: number): number | undefined {
    ASSEMBLY_START.lastIndex = ASSEMBLY_END.lastIndex = keywordStart;
    if (!this.mayHoldAssembly || !ASSEMBLY_START.test(this.text)) return undefined;
    this.mayHoldAssembly = ASSEMBLY_END.test(this.text);
    return this.mayHoldAssembly ? logicalLineEnd(this.text, ASSEMBLY_END.lastIndex) : undefined;
  }

  /** Of a merge conflict the first side is kept: the markers and the other sides are ignored. */
  private conflictMarkerEnd(start: number): number {
    const { text } = this;
    if (text.startsWith(CONFLICT_START, start)) {
      this.isInConflict = true;
      return logicalLineEnd(text, start);
    }
    if (!this.isInConflict || !(text.startsWith('=======', start) || text.startsWith('|||||||', start))) return start;
    this.isInConflict = false;
    const last = text.indexOf(CONFLICT_END, start);
    return last < 0 ? text.length : logicalLineEnd(text, last);
  }

  private add(kind: DirectiveKind, keyword: string, start: number, operandStart: number, end: number): number {
    const index = this.directives.length;
    const followsCode = this.hasCode;
    this.directives.push({
      kind,
      keyword,
      index,
      start,
      operandStart,
      end,
      followsCode,
      parent: undefined,
      next: undefined,
      previous: undefined,
    });
    this.hasCode = false;
    return end;
  }

  /** Skips blanks, comments and splices within a line. */
  private skipBlanks(start: number): number {
    const { text } = this;
    let offset = start;
    while (offset < text.length) {
      const code = text.charCodeAt(offset);
      let after = offset;
      if (code === SLASH) after = commentEnd(text, offset);
      else if (code === BACKSLASH) after = spliceEnd(text, offset);
      else if (isBlank(code) && !isLineEnd(code)) after++;
      if (after === offset) break;
      offset = after;
    }
    return offset;
  }
}

/** A stray `#else` or `#endif` is ignored, and the end of the file closes what is still open. */
function linkBranches(directives: readonly Directive[]): void {
  const open: Directive[] = [];
  for (const directive of directives) {
    const { kind } = directive;
    if (kind === 'elif' || kind === 'else' || kind === 'endif') {
      const previous = open.pop();
      directive.previous = previous;
      if (previous) previous.next = directive;
      else directive.kind = 'ignored';
    } else if (kind === 'end') {
      for (const branch of open.splice(0)) branch.next = directive;
    }
    directive.parent = open.at(-1);
    if (isBranch(directive)) open.push(directive);
    if (open.length > MAX_CONDITIONAL_DEPTH) throw new LimitError('#if nesting', MAX_CONDITIONAL_DEPTH);
  }
}
