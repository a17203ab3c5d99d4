// What all the scopes of one unit share: its chunks, found by name and parsed on demand, and its namespaces.

import type { Library } from '../../library/index.js';
import type { Chunk, Conflict, Segment, Unit } from '../../preprocess/unit.js';
import { Attached } from '../../source/attached.js';
import { memoized } from '../../source/memoized.js';
import { SourceError } from '../../source/source-file.js';
import type { ChunkParser } from '../../syntax/parser.js';
import { Lazy, Nesting } from '../lazy.js';
import type { FunctionDefinition } from '../tree.js';
import type { Type } from '../types.js';
import type { Arithmetic } from './arithmetic.js';
import { headOf } from './function-heads.js';
import { LibraryNames, type ModelNames } from './library-names.js';
import type { NumberMeaning } from './literals.js';
import { enterQualifiers } from './names.js';
import { NamespaceScope } from './namespace-scope.js';
import { Scope } from './scope.js';
import { isSameSite, sitesIn, type DeclaratorSite, type Placed, type Site } from './sites.js';
import type * as ast from '../../syntax/ast.js';

/** What outlives a unit. */
export interface Tools {
  readonly parser: ChunkParser;
  readonly library: Library;
  readonly arithmetic: Arithmetic;
}

export class UnitContext implements ast.NameOracle {
  readonly isCpp: boolean;
  readonly arithmetic: Arithmetic;
  readonly libraryNames: LibraryNames;
  readonly nesting = new Nesting();
  readonly global: NamespaceScope;
  readonly definitions = new Map<ast.FunctionDefinition, FunctionDefinition>();
  readonly undefinedRecords = new Map<string, Type>();
  readonly numbers = new Map<string, NumberMeaning>();
  /** In all that has been bound so far. */
  readonly conflicts: Conflict[] = [];
  /** A measure of the memory that its trees take. */
  parsedTokens = 0;
  private readonly parsed = new Map<Chunk, ast.ParsedChunk>();
  private readonly chunkScopes = new Map<Chunk, Scope>();
  private readonly headSites = new Set<Site>();
  private namespacePaths: ReadonlySet<string> | undefined;

  constructor(
    readonly source: Unit,
    readonly index: ast.UnitIndex,
    readonly tools: Tools,
    models: () => readonly ModelNames[],
  ) {
    this.isCpp = source.language === 'c++';
    this.arithmetic = tools.arithmetic;
    this.libraryNames = new LibraryNames(tools.library, source, models);
    this.global = new NamespaceScope(this, undefined, '');
  }

  lazy<Value>(compute: () => Value, whileComputing: Value): Lazy<Value> {
    return new Lazy(this.nesting, compute, whileComputing);
  }

  classify(name: string): ast.NameClass {
    const declared = this.index.classify(name);
    return declared === 'unknown' ? this.libraryNames.classify(name) : declared;
  }

  parse(chunk: Chunk): ast.ParsedChunk {
    return memoized(this.parsed, chunk, () => {
      this.parsedTokens += chunk.tokens.length;
      return this.tools.parser.parse(chunk, this.source.language, this);
    });
  }

  /** A chunk that is past the parser's limits declares nothing. */
  declarationsOf(chunk: Chunk): readonly ast.Declaration[] {
    return this.isWithinLimits(chunk) ? this.parse(chunk).declarations : [];
  }

  isWithinLimits(chunk: Chunk): boolean {
    try {
      this.parse(chunk);
      return true;
    } catch (error) {
      if (error instanceof SourceError) return false;
      throw error;
    }
  }

  scopeOf(chunk: Chunk): Scope {
    return memoized(this.chunkScopes, chunk, () => {
      const scope = new Scope(this, this.namespaceOf(chunk));
      scope.chunk = chunk;
      scope.hasLinkage = !chunk.namespaces.includes('');
      return scope;
    });
  }

  /** What an unnamed namespace holds counts as part of the namespace around it. */
  namespaceOf(chunk: Chunk): NamespaceScope {
    let namespace = this.global;
    for (const name of chunk.namespaces) if (name !== '') namespace = namespace.child(name);
    return namespace;
  }

  /** `prefix` is a namespace's full name with `::` after it. */
  hasNamespace(prefix: string): boolean {
    this.namespacePaths ??= new Set(this.source.segments.flatMap(namespacePrefixesOf));
    return this.namespacePaths.has(prefix);
  }

  /** The sites of `name` in a namespace or class that stand at namespace scope: within it, or as `owner::name`. */
  sitesOf(name: string, owner: Scope, ownerName: string): Placed[] {
    const found: Placed[] = [];
    for (const chunk of new Set(this.index.chunksDeclaring(name))) {
      const isWithin = this.namespaceOf(chunk) === owner;
      if (!isWithin && !mentionsQualifier(chunk, ownerName)) continue;
      for (const site of this.sitesToUse(chunk, name)) {
        if (!('name' in site) || site.name.qualifiers.length === 0) {
          if (isWithin) found.push({ site, scope: this.scopeOf(chunk) });
        } else if (site.name.qualifiers.at(-1)?.text === ownerName) {
          const scope = enterQualifiers(site.name, this.scopeOf(chunk), site.template);
          if (scope.parent === owner) found.push({ site, scope });
        }
      }
    }
    return found;
  }

  /** With its body, which a site that was found by name may lack. Nothing if that does not parse. */
  wholeDefinition({ site, scope: { chunk } }: Placed<DeclaratorSite>): ast.FunctionDefinition | undefined {
    if (!chunk || !site.definition || !this.headSites.has(site)) return site.definition;
    for (const whole of this.sitesDeclaring(chunk, site.name.text))
      if (whole.kind === 'function' && isSameSite(whole, site)) return whole.definition;
    return undefined;
  }

  private sitesToUse(chunk: Chunk, name: string): readonly Site[] {
    const head = headOf(chunk);
    if (!head) return this.sitesDeclaring(chunk, name);
    const parsedAlready = this.parsed.has(chunk) ? this.sitesDeclaring(chunk, name) : undefined;
    if (parsedAlready?.some(isDefinition)) return parsedAlready;
    const sites = this.sitesDeclaring(head, name);
    if (!sites.some(isDefinition)) return this.sitesDeclaring(chunk, name);
    for (const site of sites) this.headSites.add(site);
    return sites;
  }

  private sitesDeclaring(chunk: Chunk, name: string): readonly Site[] {
    return sitesIn(this.declarationsOf(chunk), this.isCpp).get(name) ?? [];
  }
}

function isDefinition(site: Site): boolean {
  return site.kind === 'function' && site.definition !== undefined;
}

/** Spares the parsing of a chunk that cannot define a member of `name`. */
function mentionsQualifier(chunk: Chunk, name: string): boolean {
  for (const { text } of chunk.outline ?? chunk.tokens) {
    if (text === name) return true;
    if (text === '{') return false;
  }
  return false;
}

const namespacePrefixes = new Attached<Segment, readonly string[]>();

function namespacePrefixesOf(segment: Segment): readonly string[] {
  return memoized(namespacePrefixes, segment, () => {
    const prefixes = new Set<string>();
    for (const chunk of segment.chunks) {
      let prefix = '';
      for (const name of chunk.namespaces) if (name !== '') prefixes.add((prefix += `${name}::`));
    }
    return [...prefixes];
  });
}
