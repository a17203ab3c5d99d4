// Reads one segment of a file: obeys its directives, expands its code, and records what the result relied on.

import type { SourceFile } from '../source/source-file.js';
import {
  branchesFrom,
  conditionHolds,
  conditionNamesOf,
  expectCodeOf,
  forEachNameIn,
  liveBranchesFrom,
} from './configs/branches.js';
import { Chunker } from './chunks/chunker.js';
import { CodeReader, type ChunkPassages, type TokenPassages } from './chunks/code-reader.js';
import { computedValue, numberToken } from './macros/computed.js';
import { Expander, type ExpansionHost } from './macros/expander.js';
import type { ReachedError, SegmentRecord } from './reuse/header-cache.js';
import { includeRequestOf, type IncludeRequest } from './includes/includes.js';
import { closingBraceOf, type Body } from './chunks/deferred-body.js';
import { regionToken, tokenOfDirective } from './lex/directive-tokens.js';
import { Lexer } from './lex/lexer.js';
import { LimitError, MAX_INCLUDE_DEPTH, MAX_REENTRIES, withinLimits } from './limits.js';
import type { Directive } from './lex/outline.js';
import type { Pass } from './pass.js';
import type { PpToken } from './lex/pp-token.js';
import { obeyMacroPragma, packingOfHeader, pragmaInString } from './macros/pragmas.js';
import type { ScannedFile } from './lex/scanned-file.js';
import { skippedUse } from './chunks/skipped-uses.js';
import type { Surroundings } from './chunks/surroundings.js';
import { isOnSystem } from './includes/system-headers.js';
import type { Expansion } from './token.js';

/** In tokens of work, so that a tree of empty includes also meets the limit within seconds. */
const PASTE_COST = 500;
/** For directives and skipped text, whose tokens are not counted. */
const CHARACTERS_PER_TOKEN = 8;

/** How a file's code is read. Without any of these, all of it is expanded and kept. */
export interface Shortcuts {
  /** A body is stepped over, until it is asked for. */
  readonly defersBodies?: boolean;
  readonly own?: TokenPassages | undefined;
  readonly header?: { readonly passages: ChunkPassages; readonly linted: SourceFile };
}

/** A place in a file: within the code before `directive`. */
interface Cursor {
  readonly file: ScannedFile;
  readonly directive: Directive;
  readonly lexer: Lexer | undefined;
}

export class SegmentReader implements ExpansionHost {
  readonly expander: Expander = new Expander(this.pass.workspace.lexicon, this.pass.workspace.macros, this);
  readonly chunker = new Chunker(this.pass.language);
  /** Counts the directives, pragmas, probes for headers and lost macro uses that the code has led to. */
  sideEffects = 0;
  /** Counts the names that stubs have dropped. */
  droppedNames = 0;
  private cursor: Cursor;
  /** Where to go on after each file that is being pasted. */
  private readonly includers: Cursor[] = [];
  private readonly innerIncludes: SegmentRecord['innerIncludes'][number][] = [];
  private readonly errors: ReachedError[] = [];
  private droppedInBody: string[] | undefined = undefined;

  /** `counter` is the next value of `__COUNTER__`. */
  constructor(
    private readonly pass: Pass,
    file: ScannedFile,
    position: number,
    public counter: number,
  ) {
    this.cursor = cursorAt(file, position);
  }

  read(before: Surroundings, shortcuts: Shortcuts): SegmentRecord {
    const { workspace, language, budget } = this.pass;
    const { chunker, innerIncludes, errors } = this;
    const spentBefore = budget.total();
    const effects = workspace.macros.startRecording();
    chunker.surroundings = before;
    try {
      const code = new CodeReader(this, workspace.macros, budget);
      const last = this.readUpToTopLevelInclude(code, shortcuts);
      const segment = { chunks: chunker.finish() };
      const include = last.kind === 'include' ? this.requestOf(last) : undefined;
      const cost = budget.total(spentBefore);
      return {
        language,
        before,
        effects,
        innerIncludes,
        segment,
        after: chunker.surroundings,
        errors,
        last,
        include,
        cost,
        keptTokens: cost.tokens - code.savedTokens,
      };
    } finally {
      this.expander.abandon();
      workspace.macros.stopRecording();
    }
  }

  nextToken(): PpToken | undefined {
    return this.cursor.lexer?.next();
  }

  crossDirective(): boolean {
    const { file, directive } = this.cursor;
    if (directive.kind === 'end') return false;
    this.sideEffects++;
    this.chargeText(directive.start, directive.end);
    this.cursor = cursorAt(file, this.obey(file, directive).index + 1);
    if (directive.kind === 'include') this.paste(file, directive);
    return true;
  }

  compute(use: PpToken, operand: readonly PpToken[], expansion: Expansion): PpToken | undefined {
    if (use.text === '__COUNTER__') return numberToken(use, this.counter++, expansion);
    if (use.text.startsWith('__has_include')) return numberToken(use, Number(this.hasInclude(use, operand)), expansion);
    if (use.text !== '__pragma' && use.text !== '_Pragma') return computedValue(use, operand, expansion);
    const { expander } = this;
    const pragma = use.text === '__pragma' ? operand : pragmaInString(expander.lexicon, expander.expandAll(operand)[0]);
    this.pragma(pragma);
    return regionToken(pragma, operand, expansion);
  }

  charge(tokens: number): void {
    this.pass.budget.handle(tokens);
  }

  noteDropped(name: string): void {
    this.droppedNames++;
    this.droppedInBody?.push(name, skippedUse(name, true, 0));
    if (this.chunker.isInDeclaration) this.chunker.noteSkipped(name);
  }

  private chargeText(start: number, end: number): void {
    this.charge(Math.ceil((end - start) / CHARACTERS_PER_TOKEN));
  }

  private readUpToTopLevelInclude(code: CodeReader, shortcuts: Shortcuts): Directive {
    const { chunker, includers } = this;
    for (;;) {
      this.readCode(code, shortcuts);
      const { directive } = this.cursor;
      if (directive.kind === 'include' && includers.length === 0 && !chunker.isInDeclaration) return directive;
      if (this.crossDirective()) continue;
      const includer = includers.pop();
      if (!includer) return directive;
      this.cursor = includer;
    }
  }

  /** Up to the next directive. */
  private readCode(code: CodeReader, { defersBodies, own, header }: Shortcuts): void {
    const { lexer, directive } = this.cursor;
    if (lexer && this.includers.length === 0) {
      if (own) code.readOwn(lexer, directive.start, own);
      else if (header) code.readHeader(lexer, directive.start, header.passages, header.linted);
    }
    code.readPlainly(defersBodies ? (brace) => this.deferBody(brace) : undefined);
  }

  private deferBody(brace: PpToken): void {
    const { file, directive, lexer } = this.cursor;
    const end = this.includers.length === 0 ? closingBraceOf(file.source.text, brace.end, directive.start) : undefined;
    if (end === undefined || !lexer) return;
    lexer.moveTo(end, directive.start);
    this.chunker.defer(bodyExpander(this.pass, file, brace.end, end));
  }

  /** Expands a stretch that holds no directive. */
  readBody(start: number, end: number): Body {
    const { file } = this.cursor;
    const { workspace, budget } = this.pass;
    const tokens: PpToken[] = [];
    const skippedNames = (this.droppedInBody = []);
    this.cursor = { ...cursorAt(file, Infinity), lexer: new Lexer(workspace.lexicon, file.source, start, end) };
    try {
      for (let token = this.expander.next(); token !== undefined; token = this.expander.next()) {
        budget.keep(token);
        tokens.push(token);
      }
    } finally {
      this.expander.abandon();
    }
    return { tokens, skippedNames };
  }

  /** Returns the directive after which reading goes on. */
  private obey(file: ScannedFile, directive: Directive): Directive {
    const { macros } = this.pass.workspace;
    switch (directive.kind) {
      case 'if':
        return this.enterGroup(file, directive);
      case 'elif':
      case 'else':
        this.noteSkipped(file, directive, undefined);
        return endOfGroup(directive);
      case 'define': {
        const macro = file.macroOf(directive);
        if (macro) macros.set(macro.name, macro);
        break;
      }
      case 'undef': {
        const name = file.operandOf(directive)[0]?.name;
        if (name) macros.set(name, undefined);
        break;
      }
      case 'pragma': {
        const pragma = file.operandOf(directive);
        this.pragma(pragma);
        this.addWithinDeclaration(regionToken(pragma, pragma, undefined));
        break;
      }
      case 'ignored':
        this.addWithinDeclaration(tokenOfDirective(file.source, directive));
        break;
      case 'error':
        this.errors.push({
          id: `${file.source.path}:${directive.start}`,
          conditionNames: conditionNamesOf(file, directive.parent),
        });
        break;
      default:
    }
    return directive;
  }

  private addWithinDeclaration(token: PpToken | undefined): void {
    if (token && this.chunker.isInDeclaration) this.chunker.add(token);
  }

  private enterGroup(file: ScannedFile, first: Directive): Directive {
    const chosen = branchesFrom(first).find((branch) =>
      conditionHolds(file, branch, this.expander, this.pass.language),
    );
    // Within a declaration, leaving a branch out would give a struct or a list that no build has.
    const taken = chosen && this.pass.isRefuted(file, chosen) && !this.chunker.isInDeclaration ? undefined : chosen;
    this.pass.noteGroup(file, first, taken);
    if (taken) expectCodeOf(file, taken, this.pass.budget);
    if (taken !== first) this.noteSkipped(file, first, taken);
    return taken ?? endOfGroup(first);
  }

  /** The branches from `first` up to `until` are being skipped. */
  private noteSkipped(file: ScannedFile, first: Directive, until: Directive | undefined): void {
    if (!this.chunker.isInDeclaration || (first.previous && file.constantTruthOf(first.previous))) return;
    // The other branches hold their own head for this declaration.
    if (first.previous && this.chunker.startsAfter(file.source, first.previous.start)) return;
    const taken = first.previous ?? (until?.kind === 'endif' ? undefined : until);
    const handled = new Set<string>();
    if (taken) forEachNameIn(file, taken, (name) => handled.add(name));
    for (const branch of liveBranchesFrom(file, first)) {
      if (branch === until) return;
      this.chargeText(branch.end, branch.next?.start ?? branch.end);
      forEachNameIn(file, branch, (name, isWhole) => {
        this.chunker.noteSkipped(name, handled.has(name) ? null : skippedUse(name, isWhole, branch.start));
      });
    }
  }

  private pragma(tokens: readonly PpToken[]): void {
    this.sideEffects++;
    if (tokens[0]?.text === 'pack') this.chunker.setPacking(this.expander.expandAll(tokens.slice(1)));
    else obeyMacroPragma(tokens, this.cursor.file, this.pass.workspace);
  }

  private requestOf(directive: Directive, file = this.cursor.file): IncludeRequest | undefined {
    const request = this.headerName(file.operandOf(directive), file, directive.keyword === 'include_next');
    const packing = request && packingOfHeader(this.expander.lexicon, request.name);
    if (!packing) return request;
    this.chunker.setPacking(packing);
    return undefined;
  }

  private headerName(tokens: readonly PpToken[], { source }: ScannedFile, isNext: boolean): IncludeRequest | undefined {
    return (
      includeRequestOf(tokens, source.path, isNext) ??
      includeRequestOf(this.expander.expandAll(tokens), source.path, isNext)
    );
  }

  private hasInclude(use: PpToken, operand: readonly PpToken[]): boolean {
    this.sideEffects++;
    const request = this.headerName(operand, this.cursor.file, use.text.endsWith('next'));
    if (!request) return false;
    const { macros, lexicon } = this.pass.workspace;
    return this.resolve(request) !== undefined || isOnSystem(request.name, macros.isDefined(lexicon.intern('_WIN32')));
  }

  private resolve(request: IncludeRequest): string | undefined {
    const found = this.pass.resolve(request);
    this.innerIncludes.push({ request, found });
    return found;
  }

  private paste(includer: ScannedFile, directive: Directive): void {
    const request = this.requestOf(directive, includer);
    if (!request) return;
    this.resolve(request);
    const file = this.pass.openPasted(request, includer, directive);
    if (!file) return;
    if (this.includers.filter((open) => open.file === file).length >= MAX_REENTRIES)
      return this.pass.noteReentry(file, this.includers[0]?.file);
    if (this.includers.length >= MAX_INCLUDE_DEPTH) throw new LimitError('include depth', MAX_INCLUDE_DEPTH);
    this.charge(PASTE_COST);
    expectCodeOf(file, undefined, this.pass.budget);
    this.includers.push(this.cursor);
    this.cursor = cursorAt(file, 0);
  }
}

/** With the macros as they now stand. Apart from the reader, so that it keeps none of that alive. */
function bodyExpander(pass: Pass, file: ScannedFile, start: number, end: number): () => Body | undefined {
  const { macros } = pass.workspace;
  const { journal } = macros;
  const position = journal.mark();
  return () => {
    macros.restore(journal, position);
    return withinLimits(() => new SegmentReader(pass, file, Infinity, 0).readBody(start, end));
  };
}

/** Past the last directive, which an unclosed `#if` can lead to, there is only the end of the file. */
function cursorAt(file: ScannedFile, position: number): Cursor {
  const directive = file.directives[position];
  if (!directive) return { ...cursorAt(file, file.directives.length - 1), lexer: undefined };
  return { file, directive, lexer: directive.followsCode ? file.codeBefore(directive) : undefined };
}

function endOfGroup(branch: Directive): Directive {
  let last = branch;
  while (last.next) last = last.next;
  return last;
}
