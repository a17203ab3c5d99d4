// The parts of a project: the main configuration file, and the nested ones that are in use.

import type { LintOptions } from '../api.js';
import { UsageError } from '../engine/settings.js';
import { isWithin, parentOf } from '../source/paths.js';
import { SourceError } from '../source/source-file.js';
import type { CompileCommands } from './compile-commands.js';
import { readSource, type ConfigSource } from './config-source.js';
import { Databases, remarkOn, type Warn } from './databases.js';
import { idleInNested, idleKeys, idleOverrides } from './idle-settings.js';
import { configsAbove, findNestedConfigs, passedOverNotice, type Place } from './nested.js';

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
    private readonly place: Place,
  ) {}

  /** Throws a `SourceError` for a database that is named and cannot be read. */
  static async open(
    source: ConfigSource,
    options: LintOptions,
    place: Place & { project: string },
    warn: Warn,
  ): Promise<Parts> {
    const databases = new Databases(place.cwd, place.project, options.compileCommands);
    const main = { ...source, database: await databases.of(source, warn, () => databases.below(place.project, warn)) };
    const isNested = options.nestedConfigs ?? source.config['nested-configs'];
    const nested: NestedPart[] = [];
    for (const path of isNested ? findNestedConfigs(place.project, options.paths ?? [], place) : []) {
      const outer = nested.findLast(({ folder }) => isWithin(folder, path)) ?? main;
      nested.push(await openNested(path, place.cwd, databases, outer));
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
    const passedOver = configsAbove(linted, this.place).filter(
      (path) => !this.nested.some((part) => part.path === path),
    );
    return [
      ...(passedOver.length > 0 ? [passedOverNotice(passedOver, cwd)] : []),
      ...nested.flatMap((part) => [...part.warnings, ...idleKeys(part), ...idleInNested(part, this.main.config)]),
      ...[...used].flatMap((part) => idleOverrides(part, linted, files)),
      ...[...used].flatMap(({ database }) => (database && remarkOn(database, linted, cwd)) ?? []),
    ];
  }
}

async function openNested(path: string, cwd: string, databases: Databases, outer: Part): Promise<NestedPart> {
  const warnings: string[] = [];
  // Its files are known by the path that led here, which may go through a link.
  const found = { path, folder: parentOf(path), warnings };
  try {
    const source = { ...(await readSource(path, cwd)), ...found };
    const database = await databases.of(
      source,
      (warning) => warnings.push(warning),
      () => Promise.resolve(outer.database),
    );
    return { ...source, database };
  } catch (failure) {
    if (!(failure instanceof UsageError || failure instanceof SourceError)) throw failure;
    return { ...found, name: path, config: {}, database: undefined, failure };
  }
}
