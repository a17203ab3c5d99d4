// Finds the source file in which a header, or an included source, is linted: a bounded search outward from the header.
// It looks at the whole project and never at what is being linted, so one file and all files give the same answer.

import { kindOf, stemOf } from '../../source/file-kind.js';
import { memoized } from '../../source/memoized.js';
import { nameOf, parentOf } from '../../source/paths.js';
import type { FileReader } from '../../source/reader.js';
import { groupBy } from '../group-by.js';
import { textOf } from '../text-of.js';
import { Neighbours } from './neighbours.js';
import type { Project } from './project.js';

/** Of the sources that share the header's stem, anywhere in the project. */
const MAX_NAMESAKES = 16;
/** Of the sources, and of the headers, that lie nearest to the header. */
export const MAX_NEIGHBOURS = 512;
/** The header itself, and those through which it may be included. */
export const MAX_HEADERS_CLIMBED = 8;

/** Only proposes an includer. Whether the line is live is for the preprocessor to say. */
const INCLUDE_LINE = /(?:#|%:)(?<=^[ \t]*(?:#|%:))[ \t]*(?:include|import)[ \t]*(["<][^">\r\n]+)/gm;

interface Include {
  name: string;
  isQuoted: boolean;
  /** The last part of the name, in lower case. */
  key: string;
}

export interface Inclusion {
  source: string | undefined;
  /** The headers that were seen to include it, directly or not. */
  headers: string[];
}

export class Includers {
  private readonly sources: Neighbours;
  private readonly headers: Neighbours;
  private readonly sourcesByStem: ReadonlyMap<string, string[]>;
  private readonly includesByFile = new Map<string, Include[]>();
  private readonly includesByText = new Map<string, Include>();
  /** By the key of an include, among the files read so far. */
  private readonly filesByKey = new Map<string, Set<string>>();
  private readonly readFolders = new Set<string>();
  private readonly resolvedByFile = new Map<string, string[]>();
  private readonly directIncluders = new Map<string, Inclusion>();

  constructor(
    private readonly project: Pick<Project, 'files' | 'resolver'>,
    private readonly reader: FileReader,
    private readonly includeDirsOf: (path: string) => string[],
  ) {
    const sources: string[] = [];
    const headers: string[] = [];
    for (const path of project.files()) (kindOf(path)?.role === 'source' ? sources : headers).push(path);
    this.sources = new Neighbours(sources, MAX_NEIGHBOURS);
    this.headers = new Neighbours(headers, MAX_NEIGHBOURS);
    this.sourcesByStem = groupBy(sources, stemOf);
  }

  inclusionOf(header: string): Inclusion {
    const climbed = new Set([header]);
    for (const current of climbed) {
      const { source, headers } = this.direct(current);
      if (source) return { source, headers: [...climbed].slice(1) };
      for (const outer of headers) if (climbed.size < MAX_HEADERS_CLIMBED) climbed.add(outer);
    }
    return { source: undefined, headers: [...climbed].slice(1) };
  }

  /** All among the nearest files that include it themselves. */
  directIncludersOf(header: string): string[] {
    const [folder, key] = [parentOf(header), nameOf(header).toLowerCase()];
    const nearest = this.sources.nearest(folder).concat(this.headers.nearest(folder));
    if (!this.readFolders.has(folder)) for (const path of nearest) this.includesOf(path);
    this.readFolders.add(folder);
    const naming = this.filesByKey.get(key);
    return nearest.filter((path) => naming?.has(path) && path !== header && this.includedBy(path).includes(header));
  }

  /** Whether `inclusionOf` may have stopped short of an includer. */
  isSearchCut(header: string): boolean {
    const climbed = this.inclusionOf(header).headers.length + 1;
    const [sources, headers] = [this.sources.files.length, this.headers.files.length];
    return climbed >= MAX_HEADERS_CLIMBED || (sources > 0 && Math.max(sources, headers) > MAX_NEIGHBOURS);
  }

  /** The project's files that `includer` itself includes before `header`. */
  includedBefore(header: string, includer: string): string[] {
    const paths = this.includedBy(includer);
    return paths.slice(0, Math.max(0, paths.indexOf(header)));
  }

  /** A source that includes another file of this name, and would take this one if its build searched `folder` first. */
  includerOfNamesake(header: string): { source: string; folder: string } | undefined {
    const ownKey = nameOf(header).toLowerCase();
    for (const source of this.sources.nearest(parentOf(header))) {
      for (const { name, isQuoted, key } of this.includesOf(source)) {
        if (key !== ownKey || !header.endsWith(`/${name}`)) continue;
        const folder = header.slice(0, -name.length - 1);
        if (this.project.resolver.resolve(name, isQuoted, source, [folder]) === header) return { source, folder };
      }
    }
    return undefined;
  }

  private includedBy(from: string): string[] {
    return memoized(this.resolvedByFile, from, () => {
      const includeDirs = this.includeDirsOf(from);
      const { resolver } = this.project;
      return this.includesOf(from).flatMap(
        ({ name, isQuoted }) => resolver.resolve(name, isQuoted, from, includeDirs) ?? [],
      );
    });
  }

  private direct(header: string): Inclusion {
    return memoized(this.directIncluders, header, () => {
      const folder = parentOf(header);
      const key = nameOf(header).toLowerCase();
      const isIncluder = (path: string): boolean => this.includes(path, header, key);
      const namesakes = new Neighbours(this.sourcesByStem.get(stemOf(header)) ?? [], MAX_NAMESAKES);
      const source = namesakes.nearest(folder).find(isIncluder) ?? this.sources.nearest(folder).find(isIncluder);
      return { source, headers: source ? [] : this.headers.nearest(folder).filter(isIncluder) };
    });
  }

  private includes(from: string, header: string, headerKey: string): boolean {
    return this.includesOf(from).some(
      ({ name, isQuoted, key }) =>
        key === headerKey && this.project.resolver.resolve(name, isQuoted, from, this.includeDirsOf(from)) === header,
    );
  }

  private includesOf(path: string): Include[] {
    return memoized(this.includesByFile, path, () => {
      const lines = textOf(path, this.reader).matchAll(INCLUDE_LINE);
      const includes = Array.from(lines, ([, spelling = '']) => this.intern(spelling));
      for (const { key } of includes) memoized(this.filesByKey, key, () => new Set()).add(path);
      return includes;
    });
  }

  private intern(spelling: string): Include {
    let include = this.includesByText.get(spelling);
    if (!include) {
      // A slice would keep the whole file's text alive.
      const copy = Buffer.from(spelling).toString();
      const name = copy.slice(1);
      include = { name, isQuoted: copy.startsWith('"'), key: nameOf(name.replaceAll('\\', '/')).toLowerCase() };
      this.includesByText.set(copy, include);
    }
    return include;
  }
}
