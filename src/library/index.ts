// What stands in for system headers: their functions, types and constants, looked up by name and built on first use.

import { arrayOf, pointerTo, UNKNOWN } from '../semantics/type-builders.js';
import type { FunctionType, RecordInfo, RecordType, Type } from '../semantics/types.js';
import { memoized } from '../source/memoized.js';
import type { Target } from '../source/target.js';
import type { Behaviour } from './behaviour.js';
import { constantsOf, type ConstantEntry } from './constants.js';
import { FRAMEWORKS, type Framework } from './frameworks.js';
import { FunctionTable } from './functions/index.js';
import { libraryRecord, structOf } from './records.js';
import { scalarsOf } from './scalars.js';
import { parseEntry, type FunctionEntry } from './signature.js';
import { STD_CLASSES, STD_OBJECTS, type StdClass } from './std-classes.js';
import { structsOf, type StructEntry } from './structs.js';
import { indexByName } from './table.js';
import { typedefsOf } from './typedefs.js';

export { LIBRARY_PATH } from './records.js';
export type { StdClass, Triviality } from './std-classes.js';

export interface LibraryFunction {
  readonly type: FunctionType;
  readonly behaviour: Behaviour;
}

export interface LibraryConstant {
  readonly type: Type;
  readonly value: bigint;
}

const STD_PREFIX = 'std::';
const CLASS_ENTRIES = indexByName(STD_CLASSES);
const OBJECT_CLASSES = indexByName(STD_OBJECTS);
const ENTRY_OF_STRUCT = new WeakMap<RecordInfo, StructEntry>();

/** What is known of a class of the `std` namespace, or of a framework. */
export function stdClassOf(record: RecordInfo): StdClass | undefined {
  const name = record.libraryName;
  if (name === undefined || record.keyword !== 'class') return undefined;
  return name.startsWith(STD_PREFIX)
    ? CLASS_ENTRIES.get(name.slice(STD_PREFIX.length))
    : frameworkOf(name)?.classes.get(name);
}

/** The framework that has a global class or object of this name. */
export function frameworkOf(name: string): Framework | undefined {
  return FRAMEWORKS.find(({ classes, objects }) => classes.has(name) || objects.has(name));
}

/** The size of a library struct that is not complete, where all systems agree on it. */
export function librarySizeOf(record: RecordInfo): number | undefined {
  return ENTRY_OF_STRUCT.get(record)?.size;
}

/** A C struct of a system header. Some of its fields may be unknown, but none has a constructor. */
export function isSystemStruct(record: RecordInfo): boolean {
  return ENTRY_OF_STRUCT.has(record);
}

/** One for each thread. A project's own declaration of a type or constant comes before anything here. */
export class Library {
  private readonly scalars: ReadonlyMap<string, Type>;
  private readonly typedefs: ReadonlyMap<string, string>;
  private readonly constants: ReadonlyMap<string, ConstantEntry>;
  private readonly structs: ReadonlyMap<string, StructEntry>;
  private readonly table = new FunctionTable();
  private readonly functions = new Map<FunctionEntry, LibraryFunction>();
  private readonly aliases = new Map<string, Type>();
  private readonly records = new Map<string, RecordType>();

  constructor(target: Target) {
    this.scalars = scalarsOf(target);
    this.typedefs = indexByName(typedefsOf(target));
    this.structs = indexByName(structsOf(target));
    this.constants = indexByName(constantsOf(target));
  }

  /** A function, or a function-like macro such as `assert`, of the global namespace. */
  function(name: string): LibraryFunction | undefined {
    return this.functionOf(this.table.find(name));
  }

  /** `name` comes without `std::`. */
  stdFunction(name: string): LibraryFunction | undefined {
    return this.functionOf(this.table.std.get(name));
  }

  /** The unknown type for a name that is a type, but not the same one everywhere; nothing for any other name. */
  typedef(name: string): Type | undefined {
    const spelling = this.typedefs.get(name);
    if (spelling === undefined) return undefined;
    if (spelling === name) return this.scalars.get(name);
    return memoized(this.aliases, name, () => ({ ...this.typeOf(spelling), alias: name }));
  }

  /** `struct tag`. */
  struct(tag: string): RecordType | undefined {
    const entry = this.structs.get(tag);
    if (!entry) return undefined;
    return memoized(this.records, tag, () => {
      const type = structOf(tag, entry, (spelling) => this.typeOf(spelling));
      ENTRY_OF_STRUCT.set(type.record, entry);
      return type;
    });
  }

  constant(name: string): LibraryConstant | undefined {
    const entry = this.constants.get(name);
    return entry && { type: this.typeOf(entry[0]), value: entry[1] };
  }

  /** `name` comes without `std::`, as `vector`, `chrono::seconds` or `size_t`. Each use of a template is a new record. */
  stdType(name: string, templateArguments: readonly Type[] = [], length?: number): Type | undefined {
    if (name === 'byte') return { ...this.typeOf('unsigned char'), alias: 'std::byte' };
    if (!CLASS_ENTRIES.has(name)) return this.typedef(name) ?? this.struct(name);
    return this.classType(name, templateArguments, STD_PREFIX + name, length);
  }

  /** The type of `cout` and its kin. */
  stdObject(name: string): Type | undefined {
    const className = OBJECT_CLASSES.get(name);
    return className === undefined ? undefined : this.stdType(className);
  }

  /** `libraryName` has the `std::` of a standard class, which a framework's lacks. */
  classType(name: string, templateArguments: readonly Type[] = [], libraryName = name, length?: number): Type {
    const fieldNames = name === 'pair' ? ['first', 'second'] : [];
    const make = (): RecordType =>
      libraryRecord({ keyword: 'class', name, libraryName, isComplete: false, templateArguments, length }, () =>
        fieldNames.map((field, index) => ({ name: field, type: templateArguments[index] ?? UNKNOWN })),
      );
    return templateArguments.length > 0 ? make() : memoized(this.records, libraryName, make);
  }

  /** The type of a call of a `std` class's member: `c_str`, `size`, `operator[]`, `operator*`, `operator->`. */
  memberResult(record: RecordInfo, member: string): Type | undefined {
    const entry = stdClassOf(record);
    const spelling = Object.entries(entry?.members ?? {}).find(([names]) => names.split(' ').includes(member))?.[1];
    if (spelling === undefined) return undefined;
    const [first = UNKNOWN, second = UNKNOWN] = record.templateArguments;
    // `unique_ptr<T[]>` points at a `T`.
    const held = first.kind === 'array' && first.lengthExpression === undefined ? first.element : first;
    const element = entry?.element === undefined ? held : this.typeOf(entry.element);
    return this.typeOf(spelling, { T: element, U: second });
  }

  private functionOf(entry: FunctionEntry | undefined): LibraryFunction | undefined {
    if (entry === undefined) return undefined;
    return memoized(this.functions, entry, () => parseEntry(entry, (spelling) => this.typeOf(spelling)));
  }

  /** Reads the tables' spelling of a type: `const char*`, `struct tm*`, `uint8_t[16]`, `char[?]`, `int[static 2]`. */
  private typeOf(spelling: string, parameters: Readonly<Record<string, Type>> = {}): Type {
    if (spelling.endsWith('*')) return pointerTo(this.typeOf(spelling.slice(0, -1), parameters));
    if (spelling.endsWith(']')) {
      const [element = '', bound = ''] = spelling.slice(0, -1).split('[');
      const length = bound === '?' ? undefined : Number(bound.replace('static ', ''));
      // In the tables, `const` qualifies the elements alone.
      return { ...arrayOf(this.typeOf(element), length), isConst: false, isStatic: bound.startsWith('static ') };
    }
    if (spelling.startsWith('const '))
      return { ...this.typeOf(spelling.slice('const '.length), parameters), isConst: true };
    const type = spelling.startsWith('struct ')
      ? this.struct(spelling.slice('struct '.length))
      : (parameters[spelling] ?? this.scalars.get(spelling) ?? this.typedef(spelling));
    if (!type) throw new Error(`the library table names a type that it lacks: ${spelling}`);
    return type;
  }
}
