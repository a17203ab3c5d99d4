// What a prototype's annotations promise, as a behaviour. GCC's attributes and Microsoft's SAL say the same things:
//   __attribute__((access(write_only, 1, 2))) void fill(char *out, size_t size);
//   void fill(_Out_writes_(size) char *out, size_t size);

import type { Token } from '../preprocess/token.js';
import { isByte, isIntegral, pointeeOf } from '../semantics/type-queries.js';
import type { FunctionType } from '../semantics/types.js';
import { closerOf } from '../syntax/tokens/attributes.js';
import { partsOf } from '../syntax/tokens/respelling.js';
import type { Behaviour, BufferUse } from './behaviour.js';

const ATTRIBUTE = /^(?:__)?(access|alloc_size|malloc|format|restrict)(?:__)?$/;
const SAL = /^_(In|Out|Inout)_(?:(reads|writes|updates)_)?(bytes_)?(?:to_|all_)?(?:opt_)?(z_)?$/;
const MAY_ANNOTATE = /^(?:__attribute|__declspec$|gnu$|_In|_Out|_Printf_format_string_$)/;

const ACCESS: Readonly<Record<string, BufferUse['access']>> = {
  ...{ read_only: 'read', write_only: 'write', read_write: 'update' },
  ...{ In: 'read', Out: 'write', Inout: 'update' },
};

/** `tokens` hold the declaration, and perhaps those around it. `skew` is 1 where attributes count `this`. */
export function annotationsIn(
  tokens: readonly Token[],
  name: Token,
  type: FunctionType,
  skew: number,
): Behaviour | undefined {
  const at = tokens.findIndex(({ start, text }) => start === name.start && text === name.text);
  const isEdge = (index: number): boolean => /^[;{}]?$/.test(tokens[index]?.text ?? '');
  if (at < 0 || !type.parameters) return undefined;
  let [start, end] = [at, at];
  while (!isEdge(start - 1)) start--;
  while (!isEdge(end)) end++;
  if (!tokens.slice(start, end).some(({ text }) => MAY_ANNOTATE.test(text))) return undefined;

  const close = closerOf(tokens, at + 1);
  const parts = [
    ...attributesIn([...tokens.slice(start, at), ...tokens.slice(close + 1, end)], type, skew),
    ...salIn(listIn(tokens, at + 1), type),
  ];
  const buffers = parts.flatMap((part) => part.buffers ?? []);
  return parts.length > 0 ? parts.reduce<Behaviour>((all, part) => ({ ...part, ...all }), { buffers }) : undefined;
}

/** The items of the list that opens at `open`. */
function listIn(tokens: readonly Token[], open: number): Token[][] {
  return partsOf(tokens, open + 1, closerOf(tokens, open));
}

function attributesIn(tokens: readonly Token[], type: FunctionType, skew: number): Partial<Behaviour>[] {
  const found = tokens.flatMap(({ text }, index) => {
    const name = /^(?:[(,]|::)$/.test(tokens[index - 1]?.text ?? '') ? ATTRIBUTE.exec(text)?.[1] : undefined;
    if (!name) return [];
    const words = listIn(tokens, index + 1).map(([word]) => word?.text.replace(/^__|__$/g, '') ?? '');
    const numbers = words.filter((word) => /^\d+$/.test(word)).map((word) => Number(word) - 1 - skew);
    return [{ name, mode: words[0] ?? '', numbers }];
  });
  return found.flatMap(({ name, mode, numbers }): Partial<Behaviour>[] => {
    const [first = -1, second] = numbers;
    if (name === 'access') return bufferAt(first, mode, numbers.slice(1), false, false, type);
    if (name === 'alloc_size') return [{ allocates: { size: numbers, contents: 'copied' } }];
    if (name === 'format') {
      const style = /^(?:gnu_|ms_)?(printf|scanf)$/.exec(mode)?.[1] as 'printf' | 'scanf' | undefined;
      return style && second === first + 1 ? [{ format: { argument: first, style } }] : [];
    }
    // A pointer that aliases nothing, made from one number, is a block of that size. It may be zeroed.
    const [size, other] = type.parameters ?? [];
    const isSized = size && !other && isIntegral(size) && pointeeOf(type.result)?.kind === 'void';
    return isSized ? [{ allocates: { size: [0], contents: 'copied' } }] : [];
  });
}

function salIn(parameters: readonly Token[][], type: FunctionType): Partial<Behaviour>[] {
  const names = parameters.map((tokens) => tokens.findLast(({ kind }) => kind === 'identifier')?.text);
  return parameters.flatMap((tokens, argument): Partial<Behaviour>[] => {
    const isFormat = tokens.some(({ text }) => text === '_Printf_format_string_');
    if (isFormat && type.isVariadic) return [{ format: { argument, style: 'printf' } }];
    const at = tokens.findIndex(({ text }) => SAL.test(text));
    const [, mode = '', isSized, isBytes, isText] = SAL.exec(tokens[at]?.text ?? '') ?? [];
    const [count, more] = isSized ? (listIn(tokens, at + 1)[0] ?? []) : [];
    const size = count && !more ? names.indexOf(count.text) : -1;
    // `_In_` also marks a handle or a context, which the callee may fill or keep.
    const isHandle = mode === 'In' && !isSized && !isText && !pointeeOf(type.parameters?.[argument] ?? type)?.isConst;
    if (isHandle || (isSized && size < 0 && mode !== 'Out')) return [];
    return bufferAt(argument, mode, size < 0 ? [] : [size], Boolean(isBytes), Boolean(isText), type);
  });
}

function bufferAt(
  argument: number,
  mode: string,
  size: number[],
  countsBytes: boolean,
  isText: boolean,
  type: FunctionType,
): Partial<Behaviour>[] {
  const [access, element] = [ACCESS[mode], pointeeOf(type.parameters?.[argument] ?? type)];
  if (!access || !element) return [];
  const unit = countsBytes || element.kind === 'void' || isByte(element) ? 'bytes' : 'elements';
  return [{ buffers: [{ argument, access, size, unit, isString: isText && access !== 'write' }] }];
}
