// The parts of a project: the main configuration file, and the nested ones that are in use.

import type { LintOptions } from '../api.js';
import { UsageError } from '../engine/settings.js';
import { isWithin, parentOf } from '../source/paths.js';
import { SourceError } from '../source/source-file.js';
import type { CompileCommands } from './compile-commands.js';
import { readSource, type ConfigSource } from './config-source.js';
import { Databases, remarkOn, type Warn } from './databases.js';
import { idleInNested, idleKeys, idleOverrides } from './idle-settings.js';
import { findNestedConfigs, type ConfigScope } from './nested.js';
import type { Config } from './schema.js';

export interface Part extends ConfigSource {
  database: CompileCommands | undefined;
}

/** What is wrong with a nested file matters only to a run that lints its files. */
interface NestedPart extends Part {
  path: string;
  warnings: string[];
  failure?: Error;
}

export class Parts {
  private constructor(
    readonly main: Part,
    /** Outer ones first. */
    readonly nested: readonly NestedPart[],
    private readonly place: ConfigScope,
  ) {}

  get all(): Part[] {
    return [this.main, ...this.nested];
  }

  /** Those whose folder holds the working folder, outermost first. They have the say on the run as a whole. */
  get enclosing(): Part[] {
    return [this.main, ...this.nested.filter(({ folder }) => isWithin(folder, this.place.cwd))];
  }

  /** Each key as the innermost of those sets it. */
  get inForce(): Config {
    return Object.assign({}, ...this.enclosing.map(({ config }) => config));
  }

  /** Throws a `SourceError` for a database that is named and cannot be read. */
  static async open(source: ConfigSource, options: LintOptions, place: ConfigScope, warn: Warn): Promise<Parts> {
    const databases = new Databases(place, options.compileCommands);
    const main = { ...source, database: await databases.of(source, warn) };
    const isNested = source.config['nested-configs'] !== false;
    const nested: NestedPart[] = [];
    for (const path of isNested ? findNestedConfigs(options.paths ?? [], source.path, place) : []) {
      const outer = nested.findLast(({ folder }) => isWithin(folder, path)) ?? main;
      nested.push(await openNested(path, place, databases, outer));
    }
    return new Parts(main, nested, place);
  }

  of(file: string): Part {
    return this.nested.findLast(({ folder }) => isWithin(folder, file)) ?? this.main;
  }

  /** The warnings that depend on which files there are. Throws the fault of a nested file that is needed. */
  review(linted: readonly string[], files: () => readonly string[]): string[] {
    const { cwd } = this.place;
    const used = new Set(linted.map((file) => this.of(file)));
    const nested = this.nested.filter((part) => used.has(part));
    for (const { failure } of nested) if (failure) throw failure;
    const { enclosing, inForce } = this;
    return [
      ...nested.flatMap((part) => [...part.warnings, ...idleKeys(part)]),
      ...nested.flatMap((part) => (enclosing.includes(part) ? [] : idleInNested(part, inForce))),
      ...[...used].flatMap((part) => idleOverrides(part, linted, files)),
      ...[...used].flatMap(({ database }) => (database && remarkOn(database, linted, cwd)) ?? []),
    ];
  }
}

async function openNested(
  path: string,
  { cwd, state }: ConfigScope,
  databases: Databases,
  outer: Part,
): Promise<NestedPart> {
  const warnings: string[] = [];
  // Its files are known by the path that led here, which may go through a link.
  const found = { path, folder: parentOf(path), warnings };
  try {
    const source = { ...(await readSource(path, cwd, state)), ...found };
    return { ...source, database: await databases.of(source, (warning) => warnings.push(warning), outer) };
  } catch (failure) {
    if (!(failure instanceof UsageError || failure instanceof SourceError)) throw failure;
    return { ...found, name: path, config: {}, database: undefined, failure };
  }
}
