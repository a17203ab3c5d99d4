// The notation of the function tables: a C signature whose pointer parameters say how they are used.
//
//   'void* (out void*[2], in void*[2], size_t)'    writes argument 0 and reads argument 1, for as long as argument 2 says
//
// `[&2]` says that argument 2 is the address of the size. A size counts bytes behind `void*` and `char*`, and elements behind any other pointer.

import { functionType } from '../semantics/type-builders.js';
import type { FunctionType, Type } from '../semantics/types.js';
import type { Behaviour, BufferUse, LengthUse, SizedBuffer } from './behaviour.js';

/** A signature, with what else the function does. */
export type FunctionEntry = string | readonly [string, Effects];

export type Effects = Omit<Behaviour, 'buffers' | 'sized' | 'lengths'>;

const USES: Readonly<Record<string, Pick<BufferUse, 'access' | 'isString'>>> = {
  in: { access: 'read', isString: false },
  out: { access: 'write', isString: false },
  inout: { access: 'update', isString: false },
  text: { access: 'read', isString: true },
  edit: { access: 'update', isString: true },
};

const SHORTHANDS: Readonly<Record<string, string>> = { string: 'text char*', wstring: 'text wchar_t*' };
const PARAMETER = /^(?:(in|out|inout|text|edit) )?(.+?)(?:\[([\d*]+)\]|\[&(\d+)\])?$/;

function unitBehind(pointer: Type): BufferUse['unit'] {
  if (pointer.kind !== 'pointer') return 'bytes';
  const { pointee } = pointer;
  return pointee.kind === 'void' || (pointee.kind === 'integer' && pointee.size === 1) ? 'bytes' : 'elements';
}

export function parseEntry(
  entry: FunctionEntry,
  typeOf: (spelling: string) => Type,
): { type: FunctionType; behaviour: Behaviour } {
  const [signature, effects] = typeof entry === 'string' ? [entry, {}] : entry;
  const [result = '', list = ''] = signature.slice(0, -1).split(' (');
  const written = list.split(', ').filter((parameter) => parameter !== '' && parameter !== '...');
  const buffers: BufferUse[] = [];
  const sized: SizedBuffer[] = [];
  const lengths: LengthUse[] = [];

  const parameters = written.map((parameter, argument) => {
    const [, word = '', spelling = '', factors, length] = PARAMETER.exec(SHORTHANDS[parameter] ?? parameter) ?? [];
    const use = USES[word];
    const type = typeOf(use?.access === 'read' ? `const ${spelling}` : spelling);
    const extent = { argument, size: factors?.split('*').map(Number) ?? [], unit: unitBehind(type) };
    if (use) buffers.push({ ...extent, ...use });
    else if (factors) sized.push(extent);
    if (length) lengths.push({ argument: Number(length), buffer: argument, unit: extent.unit });
    return type;
  });

  return {
    type: functionType(typeOf(result), parameters, list.endsWith('...')),
    behaviour: { buffers, ...(sized.length > 0 && { sized }), ...(lengths.length > 0 && { lengths }), ...effects },
  };
}
