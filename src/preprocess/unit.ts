// What the preprocessor hands to the later stages.

import type { Language, SourceFile, Span } from '../source/source-file.js';
import type { TargetOptions } from '../source/target.js';
import type { Token } from './token.js';

/** The tokens of one declaration or function definition at file or namespace scope. Never empty. */
export interface Chunk {
  readonly tokens: readonly Token[];
  /** The file in which the declaration starts. */
  readonly file: SourceFile;
  /** Enclosing namespaces, outermost first; `''` is an unnamed one. Inline ones and `extern "C"` leave no trace. */
  readonly namespaces: readonly string[];
  /** The `#pragma pack` in force, in bytes. */
  readonly pack: number | undefined;
  /** It ends in a function's body. */
  readonly isFunction: boolean;
  /** Identifiers in those `#if` branches inside it that were skipped, but that another configuration could take. */
  readonly skippedNames: ReadonlySet<string>;
}

/** The chunks between two includes. A header's segments are the same objects in every unit that reuses them. */
export interface Segment {
  readonly chunks: readonly Chunk[];
}

export interface UnresolvedInclude {
  readonly name: string;
  readonly span: Span;
}

/** One file with its headers, in one configuration. */
export interface Unit {
  /** The file being linted. A header is preprocessed inside a file that includes it, where there is one. */
  readonly file: SourceFile;
  readonly language: Language;
  /** In source order. */
  readonly segments: readonly Segment[];
  /** Every chunk of `file`. */
  readonly ownChunks: readonly Chunk[];
  /** Those of `ownChunks` to check: all in the default configuration, later only those that a new branch touches. */
  readonly chunksToCheck: readonly Chunk[];
  /** The includes of `file` itself that were not found. Well-known system headers are not listed. */
  readonly unresolvedIncludes: readonly UnresolvedInclude[];
  /** What this configuration assumes for the code at `span`, as `defined(_WIN32)`; nothing in the default one. */
  conditionAt(span: Span): string | undefined;
  /** The identifiers in all branches of `file` that this configuration skips. Worked out on each call. */
  skippedNames(): ReadonlySet<string>;
}

/** What a compiler would be told about one file. Paths are absolute. */
export interface CompileOptions extends TargetOptions {
  includeDirs: string[];
  /** `NAME`, `NAME=value` or `NAME(x)=value`. */
  defines: string[];
  undefines: string[];
  /** Read before the file, as by `-include`. */
  forcedIncludes: string[];
}

/** One `#include` that was looked up, kept so that a cache can tell whether it would still find the same file. */
export interface IncludeLookup {
  readonly name: string;
  readonly isQuoted: boolean;
  readonly from: string;
  readonly found: string | undefined;
}
