// What a function of another file may do, judged by its signature, and the trait strings that confirm each guess.

import { memoized } from '../../semantics/lazy.js';
import type { Behaviour, BufferUse } from '../../semantics/library/behaviour.js';
import { isByte, pointeeOf } from '../../semantics/type-queries.js';
import type { FunctionType, Type } from '../../semantics/types.js';

export interface Guess {
  readonly behaviour: Behaviour;
  readonly claims: readonly string[];
  readonly trait: string;
}

/** Enough for an old block, two factors and a flag. */
const MAX_ALLOCATOR_PARAMETERS = 4;
const CONTENTS = ['unset', 'zeroed', 'copied'] as const;

/** `void *` or `char *`. */
export function isRawPointer(type: Type | undefined): boolean {
  const pointee = type && pointeeOf(type);
  return pointee !== undefined && (pointee.kind === 'void' || isByte(pointee));
}

export function isSizeType(type: Type | undefined): boolean {
  return type?.kind === 'integer' && type.size > 1;
}

/** The separate things that a behaviour says, each spelt the same way in every file. */
export function claimsOf(behaviour: Behaviour): string[] {
  const { allocates, buffers, sized = [], fills, copies } = behaviour;
  // A string that is read may end before its bound, so the bound says nothing of its size.
  const held = [...buffers.filter(({ access, isString }) => access !== 'read' || !isString), ...sized];
  const claims = held.map(({ argument, size, unit }) => `holds ${argument} ${size.join('*')} ${unit}`);
  for (const { argument, access, isString } of buffers)
    claims.push(`${access} ${isString ? 'string' : 'buffer'} ${argument}`);
  if (allocates) claims.push(`allocates ${allocates.contents} ${allocates.size.join('*')}`.trimEnd());
  if (fills) claims.push(`fills ${fills.destination} with ${fills.value ?? 'zero'}`);
  if (copies) claims.push(`copies ${copies.style} ${copies.source} to ${copies.destination}`);
  for (const effect of ['frees', 'emits', 'receives'] as const) {
    if (behaviour[effect] !== undefined) claims.push(`${effect} ${behaviour[effect]}`);
  }
  return claims;
}

/** Thousands of functions share a few hundred shapes. */
const guessesByShape = new Map<string, readonly Guess[]>();

export function guessesFor(type: FunctionType): readonly Guess[] {
  const shape = (type.parameters ?? []).reduce((text, parameter) => text + letterOf(parameter), letterOf(type.result));
  return memoized(guessesByShape, shape, () => makeGuesses(type));
}

/** All that the guesses look at in a type. */
function letterOf(type: Type): string {
  if (isRawPointer(type)) return `${type.kind === 'pointer' ? '' : '['}${pointeeOf(type)?.isConst ? 'c' : 'r'}`;
  if (type.kind === 'integer') return isSizeType(type) ? 'n' : 'b';
  return type.kind === 'void' ? 'v' : type.kind === 'pointer' ? 'p' : '?';
}

function makeGuesses(type: FunctionType): Guess[] {
  const parameters = type.parameters ?? [];
  const behaviours = [...allocatorGuesses(type.result, parameters), ...bufferGuesses(parameters)];
  if (mayFree(type)) behaviours.push({ buffers: [], frees: 0 });
  return behaviours.map((behaviour) => {
    const claims = claimsOf(behaviour);
    return { behaviour, claims, trait: claims.join(', ') };
  });
}

export function mayFree({ result, parameters }: FunctionType): boolean {
  return result.kind === 'void' && parameters?.length === 1 && parameters[0]?.kind === 'pointer';
}

function allocatorGuesses(result: Type, parameters: readonly Type[]): Behaviour[] {
  if (!isRawPointer(result) || pointeeOf(result)?.isConst || parameters.length > MAX_ALLOCATOR_PARAMETERS) return [];
  const first = parameters.findIndex(isSizeType);
  if (first < 0) {
    const mayDuplicate = parameters.length === 1 && isRawPointer(parameters[0]);
    return mayDuplicate ? [{ buffers: [], allocates: { size: [], contents: 'copied' } }] : [];
  }
  const sizes = isSizeType(parameters[first + 1]) ? [[first], [first, first + 1]] : [[first]];
  const guesses = sizes.flatMap((size) =>
    CONTENTS.map((contents): Behaviour => ({ buffers: [], allocates: { size, contents } })),
  );
  if (first !== 1 || !isRawPointer(parameters[0])) return guesses;
  return [
    ...guesses,
    ...sizes.map((size): Behaviour => ({ buffers: [], allocates: { size, contents: 'copied' }, frees: 0 })),
  ];
}

function buffer(argument: number, access: BufferUse['access'], size: number[], isString = false): BufferUse {
  return { argument, access, size, unit: 'bytes', isString };
}

function bufferGuesses(parameters: readonly Type[]): Behaviour[] {
  return parameters.flatMap((parameter, at) => {
    if (!isRawPointer(parameter)) return [];
    const isWritable = !pointeeOf(parameter)?.isConst;
    const [next, afterNext] = [parameters[at + 1], parameters[at + 2]];
    const guesses = isSizeType(next) ? besideSize(at, isWritable) : [];
    if (!isWritable || !isSizeType(afterNext)) return guesses;
    if (isRawPointer(next)) return [...guesses, ...likeCopy(at)];
    if (next?.kind !== 'integer') return guesses;
    return [...guesses, { buffers: [buffer(at, 'write', [at + 2])], fills: { destination: at, value: at + 1 } }];
  });
}

/** `f(buffer, size)` */
function besideSize(at: number, isWritable: boolean): Behaviour[] {
  const size = [at + 1];
  const read = [buffer(at, 'read', size)];
  if (!isWritable) return [{ buffers: read }, { buffers: read, emits: at }];
  const written = [buffer(at, 'write', size)];
  return [
    { buffers: [], sized: [{ argument: at, size, unit: 'bytes' }] },
    { buffers: read, emits: at },
    { buffers: written },
    { buffers: written, fills: { destination: at, value: undefined } },
    { buffers: written, receives: at },
  ];
}

/** `f(destination, source, size)` */
function likeCopy(destination: number): Behaviour[] {
  const source = destination + 1;
  const size = [destination + 2];
  const written = buffer(destination, 'write', size);
  return [
    { buffers: [], sized: [{ argument: destination, size, unit: 'bytes' }] },
    { buffers: [written, buffer(source, 'read', size)], copies: { destination, source, style: 'bytes' } },
    { buffers: [written, buffer(source, 'read', size, true)], copies: { destination, source, style: 'padded' } },
  ];
}
