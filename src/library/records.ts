// The making of a record that has no source.

import type { Extent, Token } from '../preprocess/token.js';
import { recordType } from '../semantics/type-builders.js';
import type { Field, RecordInfo, RecordType, Type } from '../semantics/types.js';
import { SourceFile } from '../source/source-file.js';
import type { StructEntry } from './structs.js';

/** The path of the file in which the fields of library records seem to stand. No finding or note may be placed there. */
export const LIBRARY_PATH = '<library>';

const NO_TOKEN: Token = {
  kind: 'other',
  text: '',
  file: new SourceFile(LIBRARY_PATH, ''),
  start: 0,
  end: 0,
  expansion: undefined,
  isMacroArgument: false,
};
export const NOWHERE: Extent = { first: NO_TOKEN, last: NO_TOKEN };

const PLAIN_FIELD = {
  at: NOWHERE,
  isUnnamed: false,
  isBitField: false,
  bitWidth: undefined,
  initializer: undefined,
  isMutable: false,
  isPacked: false,
  isNonString: false,
  alignment: undefined,
} as const;

type Identity = Pick<RecordInfo, 'keyword' | 'name' | 'libraryName' | 'isComplete' | 'templateArguments' | 'length'>;

type Members = () => readonly Pick<Field, 'name' | 'type'>[];

class LibraryRecord {
  readonly at = undefined;
  readonly bases = [];
  readonly methods = [];
  readonly isTemplated = false;
  readonly isPacked = false;
  readonly pack = undefined;
  readonly alignment = undefined;
  private known: readonly Field[] | undefined = undefined;

  constructor(private readonly members: Members) {}

  /** They are made when first read, so that a struct may point at itself. */
  get fields(): readonly Field[] {
    const owner = this as this & Identity;
    return (this.known ??= this.members().map((member, index) => ({ ...PLAIN_FIELD, ...member, owner, index })));
  }
}

export function libraryRecord(identity: Identity, members: Members): RecordType {
  return recordType(Object.assign(new LibraryRecord(members), identity, { isCpp: identity.keyword === 'class' }));
}

export function structOf(tag: string, entry: StructEntry, typeOf: (spelling: string) => Type): RecordType {
  const isComplete = entry.isComplete ?? false;
  return libraryRecord({ keyword: 'struct', name: tag, libraryName: tag, isComplete, templateArguments: [] }, () =>
    entry.fields
      .split('; ')
      .filter((field) => field !== '')
      .flatMap((declaration) => {
        const space = declaration.lastIndexOf(' ');
        const type = typeOf(declaration.slice(0, space));
        return declaration
          .slice(space + 1)
          .split(',')
          .map((name) => ({ name, type }));
      }),
  );
}
