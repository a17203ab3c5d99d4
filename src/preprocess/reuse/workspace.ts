// All that one thread keeps from file to file. None of it changes a result; it only saves work.

import { memoized } from '../../source/memoized.js';
import { SourceFile, type Language, type SourceReader } from '../../source/source-file.js';
import type { Target } from '../../source/target.js';
import { HeaderCache } from './header-cache.js';
import type { IncludeResolver } from '../includes/include-resolver.js';
import { IncludeSearch } from '../includes/includes.js';
import { Lexicon, type Name } from '../lex/lexicon.js';
import { Bindings, MacroTable } from '../macros/macro-table.js';
import { defineMacro, nameOfDefine, type Macro, type MacroKind } from '../macros/macro.js';
import type { Premises } from '../pass.js';
import { rivalsOf } from '../configs/platforms.js';
import { COMPUTED_MACROS, fixedMacros, platformMacros } from '../macros/predefined.js';
import type { CompileOptions } from '../unit.js';

/** Names are never freed one by one: past this many, the whole workspace is replaced. */
const MAX_NAMES = 1_500_000;
const MAX_LOOKUPS = 200_000;

export type PinValue = bigint | readonly bigint[] | undefined;

export class Workspace {
  readonly lexicon = new Lexicon();
  readonly macros = new MacroTable();
  readonly headers: HeaderCache;
  private readonly searches = new Map<string, IncludeSearch>();
  private readonly madeMacros = new Map<string, Macro | undefined>();
  private readonly predefined = new Map<string, Bindings>();

  constructor(
    reader: SourceReader,
    private readonly resolver: IncludeResolver,
    readonly target: Target,
    cacheBytes: number | undefined,
  ) {
    this.headers = new HeaderCache(reader, this.lexicon, cacheBytes);
  }

  get isFull(): boolean {
    return this.lexicon.size > MAX_NAMES;
  }

  searchIn(includeDirs: readonly string[]): IncludeSearch {
    let lookups = 0;
    for (const search of this.searches.values()) lookups += search.size;
    if (lookups > MAX_LOOKUPS) this.searches.clear();
    return memoized(this.searches, includeDirs.join('\0'), () => new IncludeSearch(this.resolver, [...includeDirs]));
  }

  /** Empties the macro table, then fills it as at the start of a file. */
  resetMacros(language: Language, { defines, undefines, defaults }: CompileOptions, premises: Premises): void {
    const { macros } = this;
    macros.reset();
    for (const { macro } of premises.pins) macros.pin(macro);
    macros.apply(this.predefinedFor(language, premises));
    for (const define of defines) {
      const kind = defaults?.includes(nameOfDefine(define)) ? 'default' : 'fixed';
      const macro = this.macro(define.includes('=') ? define.replace('=', ' ') : `${define} 1`, kind);
      if (!macro) continue;
      // `-D_WIN32` takes back `__linux__`.
      for (const rival of rivalsOf(macro.name.text).map((text) => this.lexicon.intern(text))) {
        if (rival.macro?.kind === 'platform') macros.set(rival, undefined);
      }
      macros.set(macro.name, macro);
    }
    for (const name of undefines) macros.set(this.lexicon.intern(name), undefined);
  }

  /** The assumption that `name` has this value, or is not defined. A test of versions holds up to the one given. */
  pin(name: Name, value: PinValue): Macro | undefined {
    if (value === undefined) return this.macro(name.text, 'pinned-absent');
    if (typeof value === 'bigint') return this.macro(`${name.text} ${value}`, 'pinned');
    const parameters = value.map((_, index) => `p${index}`);
    const joined = (parts: readonly unknown[]): string =>
      parts.reduce<string>((sum, part) => `(${sum} * 1000 + ${part})`, '0');
    return this.macro(`${name.text}(${parameters.join()}) (${joined(parameters)} <= ${joined(value)})`, 'pinned');
  }

  /** A macro that is in no file; the same object for the same definition. */
  macro(definition: string, kind: MacroKind): Macro | undefined {
    return memoized(this.madeMacros, `${kind} ${definition}`, () => {
      const operand = { file: new SourceFile('<built-in>', definition), start: 0, end: definition.length };
      return defineMacro(this.lexicon, operand, kind, false);
    });
  }

  private predefinedFor(language: Language, { platform, target }: Premises): Bindings {
    return memoized(this.predefined, `${language} ${platform.name} ${target.name} ${target.wchar}`, () => {
      const bindings = new Bindings();
      const macros = [
        ...COMPUTED_MACROS.map((definition) => this.macro(definition, 'computed')),
        ...platformMacros(platform, language).map((definition) => this.macro(definition, 'platform')),
        ...fixedMacros(target, language).map((definition) => this.macro(definition, 'fixed')),
      ];
      for (const macro of macros) if (macro) bindings.add(macro.name, macro);
      return bindings;
    });
  }
}
