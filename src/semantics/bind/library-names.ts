// The built-in library as entities, for the names that a project uses but does not declare.

import { LINKED_SIZES } from '../../library/constants.js';
import type { Framework } from '../../library/frameworks.js';
import { frameworkOf, type Library, type LibraryFunction } from '../../library/index.js';
import type { Unit } from '../../preprocess/unit.js';
import { memoized } from '../../source/memoized.js';
import type { NameClass } from '../../syntax/ast.js';
import type { FunctionSymbol } from '../symbols.js';
import { UNKNOWN } from '../type-builders.js';
import type { Type } from '../types.js';
import { expandsAny, includesAny } from './library-evidence.js';
import type { Entity, Template, Wanted } from './scope.js';
import { argumentsKey } from './type-keys.js';

/** What a model declares. */
export interface ModelNames {
  classify(name: string): NameClass;
  findOwn(name: string, wanted: Wanted): Entity | undefined;
}

/** Pasted code leaves out their include, and its `using namespace std`. */
const BARE_STD_CLASSES: ReadonlySet<string> = new Set(['string', 'vector']);

export class LibraryNames {
  private readonly symbols = new Map<LibraryFunction, Map<string, FunctionSymbol>>();
  private readonly evidence = new Map<readonly string[], boolean>();
  private readonly isCpp: boolean;

  constructor(
    private readonly library: Library,
    private readonly unit: Unit,
    private readonly models: () => readonly ModelNames[],
  ) {
    this.isCpp = unit.language === 'c++';
  }

  classify(name: string): NameClass {
    if (this.library.typedef(name)) return 'type';
    if (this.library.function(name) || this.library.constant(name)) return 'value';
    const model = this.models().find((each) => each.classify(name) !== 'unknown');
    return model?.classify(name) ?? 'unknown';
  }

  findGlobal(name: string, wanted: Wanted): Entity | undefined {
    const value = wanted === 'any' ? this.findValue(name) : undefined;
    if (value) return value;
    const typedef = wanted === 'tag' ? undefined : this.library.typedef(name);
    const type = typedef ?? (wanted === 'tag' || this.isCpp ? this.library.struct(name) : undefined);
    if (type) return { kind: 'type', type };
    // A missing header may declare others of these names.
    const isBare = this.isCpp && BARE_STD_CLASSES.has(name) && this.unit.missingHeaders.size === 0;
    return isBare
      ? this.findInStd(name, wanted)
      : (this.findInFramework(name, wanted) ?? this.findInModels(name, wanted));
  }

  private findInModels(name: string, wanted: Wanted): Entity | undefined {
    for (const model of this.models()) {
      const entity = model.findOwn(name, wanted) ?? (this.isCpp ? model.findOwn(name, 'tag') : undefined);
      if (entity)
        return entity.kind === 'functions' ? { ...entity, overloads: entity.overloads.map(asPrototype) } : entity;
    }
    return undefined;
  }

  /** What `struct name;` or `class name;` declares, if a library defines it. */
  declaredRecord(name: string): Type | undefined {
    const entity = this.findInFramework(name, 'tag');
    return entity?.kind === 'template' ? entity.instantiate([]) : (this.library.struct(name) ?? this.modelledTag(name));
  }

  private modelledTag(name: string): Type | undefined {
    const entity = this.findInModels(name, 'tag');
    return entity?.kind === 'type' ? entity.type : undefined;
  }

  /** `name` comes without `std::`. */
  findInStd(name: string, wanted: Wanted): Entity | undefined {
    const entry = wanted === 'any' ? this.library.stdFunction(name) : undefined;
    if (entry) return this.functionEntity(name, entry);
    const object = wanted === 'any' ? this.library.stdObject(name) : undefined;
    if (object) return { kind: 'constant', type: object, value: undefined };
    const type = this.library.stdType(name);
    if (!type) return undefined;
    const isClass = type.kind === 'record' && type.record.keyword === 'class';
    if (!isClass) return { kind: 'type', type };
    return classTemplate((types, second) => this.library.stdType(name, types, name === 'array' ? second : undefined));
  }

  private findInFramework(name: string, wanted: Wanted): Entity | undefined {
    const framework = this.isCpp ? frameworkOf(name) : undefined;
    if (!framework || !this.isInUse(framework)) return undefined;
    const className = framework.objects.get(name);
    if (className === undefined) return classTemplate((types) => this.library.classType(name, types));
    return wanted === 'any'
      ? { kind: 'constant', type: this.library.classType(className), value: undefined }
      : undefined;
  }

  private isInUse({ headers, extension }: Framework): boolean {
    if (!headers || (extension !== undefined && this.unit.file.path.endsWith(extension))) return true;
    return memoized(this.evidence, headers, () => includesAny(this.unit, headers));
  }

  private findValue(name: string): Entity | undefined {
    const entry = this.library.function(name);
    if (entry) return this.functionEntity(name, entry);
    const constant = this.library.constant(name);
    if (!constant) return undefined;
    return { kind: 'constant', type: constant.type, value: this.isOverruled(name) ? undefined : constant.value };
  }

  /** After a fallback `#define MAXPATHLEN 1024`, our `PATH_MAX` would differ from it as no system's does. */
  private isOverruled(name: string): boolean {
    const linked = LINKED_SIZES.find((names) => names.includes(name));
    return linked !== undefined && memoized(this.evidence, linked, () => expandsAny(this.unit, linked));
  }

  private functionEntity(name: string, entry: LibraryFunction): Entity {
    const byName = memoized(this.symbols, entry, () => new Map<string, FunctionSymbol>());
    const symbol = memoized(byName, name, () => librarySymbol(name, name, entry));
    return { kind: 'functions', overloads: [symbol] };
  }
}

export function librarySymbol(
  name: string,
  linkName: string | undefined,
  { type, behaviour }: LibraryFunction,
): FunctionSymbol {
  return {
    kind: 'function',
    name,
    at: undefined,
    type,
    linkName,
    isNoReturn: behaviour.noReturn ?? false,
    behaviour,
    definition: undefined,
    method: undefined,
  };
}

/** Without its body, so that one in the project is looked for first. */
function asPrototype({ name, type, isNoReturn, annotations, requiredArguments }: FunctionSymbol): FunctionSymbol {
  const unplaced = { at: undefined, behaviour: undefined, definition: undefined, method: undefined };
  return { kind: 'function', name, linkName: name, type, isNoReturn, annotations, requiredArguments, ...unplaced };
}

/** `make` is given the type arguments, and the second argument's value if it has one. */
function classTemplate(make: (types: Type[], second: number | undefined) => Type | undefined): Template {
  const instances = new Map<string, Type>();
  return {
    kind: 'template',
    instantiate: (given) =>
      memoized(instances, argumentsKey(given), () => {
        const types = given.map(({ type, isValue }) => (isValue ? UNKNOWN : type));
        const second = given[1]?.value;
        return make(types, second === undefined ? undefined : Number(second)) ?? UNKNOWN;
      }),
  };
}
