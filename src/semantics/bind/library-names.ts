// The built-in library as entities, for the names that a project uses but does not declare.

import type { NameClass } from '../../syntax/ast.js';
import type { Library, LibraryFunction } from '../library/index.js';
import type { FunctionSymbol } from '../symbols.js';
import { UNKNOWN } from '../type-builders.js';
import type { Type } from '../types.js';
import { memoized } from '../lazy.js';
import type { Entity, Template, Wanted } from './scope.js';
import { argumentsKey } from './type-keys.js';

export class LibraryNames {
  private readonly symbols = new Map<LibraryFunction, Map<string, FunctionSymbol>>();

  constructor(
    private readonly library: Library,
    private readonly isCpp: boolean,
  ) {}

  classify(name: string): NameClass {
    if (this.library.typedef(name)) return 'type';
    return this.library.function(name) || this.library.constant(name) ? 'value' : 'unknown';
  }

  findGlobal(name: string, wanted: Wanted): Entity | undefined {
    const value = wanted === 'any' ? this.findValue(name) : undefined;
    if (value) return value;
    const typedef = wanted === 'tag' ? undefined : this.library.typedef(name);
    const type = typedef ?? (wanted === 'tag' || this.isCpp ? this.library.struct(name) : undefined);
    return type && { kind: 'type', type };
  }

  /** `name` comes without `std::`. */
  findInStd(name: string, wanted: Wanted): Entity | undefined {
    const entry = wanted === 'any' ? this.library.stdFunction(name) : undefined;
    if (entry) return this.functionEntity(name, entry);
    const type = this.library.stdType(name);
    if (!type) return undefined;
    const isClass = type.kind === 'record' && type.record.keyword === 'class';
    return isClass ? this.classTemplate(name) : { kind: 'type', type };
  }

  private findValue(name: string): Entity | undefined {
    const entry = this.library.function(name);
    if (entry) return this.functionEntity(name, entry);
    const constant = this.library.constant(name);
    return constant && { kind: 'constant', type: constant.type, value: constant.value };
  }

  private functionEntity(name: string, entry: LibraryFunction): Entity {
    const { type, behaviour } = entry;
    const byName = memoized(this.symbols, entry, () => new Map<string, FunctionSymbol>());
    const symbol = memoized(byName, name, (): FunctionSymbol => ({
      kind: 'function',
      name,
      at: undefined,
      type,
      linkName: name,
      isNoReturn: behaviour.noReturn ?? false,
      behaviour,
      definition: undefined,
      method: undefined,
    }));
    return { kind: 'functions', overloads: [symbol] };
  }

  private classTemplate(name: string): Template {
    const instances = new Map<string, Type>();
    return {
      kind: 'template',
      instantiate: (given) =>
        memoized(instances, argumentsKey(given), () => {
          const types = given.map(({ type, isValue }) => (isValue ? UNKNOWN : type));
          const length = name === 'array' ? given[1]?.value : undefined;
          return this.library.stdType(name, types, length === undefined ? undefined : Number(length)) ?? UNKNOWN;
        }),
    };
  }
}
