// A file with its outline, and all that is worked out once per directive.

import { memoized } from '../../source/memoized.js';
import type { SourceFile } from '../../source/source-file.js';
import { Lexer } from './lexer.js';
import type { Lexicon, Name } from './lexicon.js';
import { defineMacro, type Macro } from '../macros/macro.js';
import { outlineOf, withOuter, type Directive } from './outline.js';
import type { PpToken } from './pp-token.js';
import { checkStrayBytes } from './stray-bytes.js';

interface Guard {
  readonly name: Name;
  readonly branch: Directive;
  /** Nothing stands outside it, so the file need not be entered while the name is defined. */
  readonly coversFile: boolean;
}

export class ScannedFile {
  readonly directives: readonly Directive[];
  readonly guard: Guard | undefined;
  /** No identifier is spelt like this name. `#pragma once` defines it, and so is replayed like any `#define`. */
  readonly onceMarker: Name;
  /** By directive. A `#define` always gives the same object, so that stored results can compare macros by identity. */
  private readonly macros = new Map<Directive, Macro | undefined>();

  constructor(
    readonly source: SourceFile,
    private readonly lexicon: Lexicon,
  ) {
    this.directives = outlineOf(source.text);
    checkStrayBytes(source, (offset) => this.isCodeAt(offset));
    this.guard = this.findGuard();
    this.onceMarker = lexicon.intern(`once ${source.path}`);
  }

  operandOf({ operandStart, end }: Directive): PpToken[] {
    return new Lexer(this.lexicon, this.source, operandStart, end).rest();
  }

  /** The texts of the operand's tokens, without its parentheses. */
  wordsOf(directive: Directive): string[] {
    const texts = this.operandOf(directive).map(({ text }) => text);
    return texts.filter((text) => text !== '(' && text !== ')');
  }

  /** Nothing unless the directive defines one. */
  macroOf(directive: Directive): Macro | undefined {
    if (directive.kind !== 'define') return undefined;
    return memoized(this.macros, directive, () => {
      const { operandStart: start, end, parent, index } = directive;
      const guard = this.guard?.branch;
      const kind = guard?.index === index - 1 ? 'guard' : 'project';
      const isConditional = parent !== undefined && parent !== guard;
      return defineMacro(this.lexicon, { file: this.source, start, end }, kind, isConditional);
    });
  }

  /** A lexer over the code between the directive before `directive` and itself. */
  codeBefore({ index, start }: Directive): Lexer {
    return new Lexer(this.lexicon, this.source, this.directives[index - 1]?.end ?? 0, start);
  }

  /** True for `#if 1`, false for `#if 0` and `#if 0 && …`, which no configuration changes. */
  constantTruthOf(branch: Directive): boolean | undefined {
    if (branch.keyword !== 'if' && branch.keyword !== 'elif') return undefined;
    const words = this.wordsOf(branch);
    const [first, second] = words;
    if (first === '1' && second === undefined) return true;
    return first === '0' && (second === undefined || (second === '&&' && !words.includes('||'))) ? false : undefined;
  }

  /** Not the free text of an `#error` or a `#pragma`, and not under `#if 0`. */
  private isCodeAt(offset: number): boolean {
    const next = this.directives.find(({ end }) => end > offset);
    if (next && next.start <= offset && ['error', 'pragma', 'conflict', 'ignored'].includes(next.kind)) return false;
    const isDead = (branch: Directive): boolean | undefined =>
      this.constantTruthOf(branch) === false || (branch.previous && this.constantTruthOf(branch.previous));
    return !withOuter(next?.previous ?? next?.parent).some(isDead);
  }

  /** The file's first conditional, if it tests for a name that it defines at once, and does more than that. */
  private findGuard(): Guard | undefined {
    const { directives } = this;
    const branch = directives.find(({ kind }) => kind === 'if');
    const definition = branch && directives[branch.index + 1];
    const close = branch?.next;
    if (!close || definition?.kind !== 'define' || definition.followsCode) return undefined;
    const [defined, value] = this.operandOf(definition);
    if (!defined?.name || !this.testsAbsence(branch, defined.text)) return undefined;
    const isPragma = ({ kind }: Directive): boolean => kind === 'pragma';
    const before = directives.slice(0, branch.index + 1);
    const coversFile =
      before.every((directive) => !directive.followsCode && (directive === branch || isPragma(directive))) &&
      close.kind === 'endif' &&
      close.index === directives.length - 2 &&
      directives.at(-1)?.followsCode === false;
    const isDefaultValue = close.index === definition.index + 1 && !close.followsCode;
    if (isDefaultValue || (!coversFile && (value !== undefined || branch.followsCode))) return undefined;
    return { name: defined.name, branch, coversFile };
  }

  private testsAbsence(branch: Directive, name: string): boolean {
    const spelling = [branch.keyword, ...this.wordsOf(branch)].join(' ');
    return spelling === `ifndef ${name}` || spelling === `if ! defined ${name}`;
  }
}
