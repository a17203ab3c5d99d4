// What a call does to its arguments: by the library table, by the body of a function that passes its parameters on to
// the library, or, for a function of another file, by guesses that the link step confirms.

import type { Behaviour, BufferUse } from '../../../semantics/library/behaviour.js';
import { stdClassOf } from '../../../semantics/library/index.js';
import type { FunctionSymbol } from '../../../semantics/symbols.js';
import type { Call, FunctionDefinition, Member } from '../../../semantics/tree.js';
import { isArithmetic, pointeeOf } from '../../../semantics/type-queries.js';
import type { FunctionType } from '../../../semantics/types.js';
import { demandsOf, demandTraits } from '../array-demands.js';
import type { Assumed } from '../../question.js';
import { inheritAllocation } from './allocation.js';
import { inheritFromCall } from './arguments.js';
import { Body } from './body.js';
import { claimsOf, guessesFor, isRawPointer, isSizeType, mayFree } from '../../wrappers/guesses.js';

type Behaviours = readonly Assumed<Behaviour>[];

export interface Declared {
  noReturn: readonly string[];
  allocating: readonly string[];
  initializing: readonly string[];
}

const NONE: Behaviours = [];
/** Wrappers of wrappers are followed this deep. */
const MAX_DEPTH = 12;
/** A function keeps this many behaviours that hang on other files. */
const MAX_ASSUMED = 16;

/** One for each unit. What a wrapper inherits is partial: it says nothing of the arguments that it leaves out. */
export class Wrappers {
  private readonly known = new Map<FunctionSymbol, Behaviours>();
  private readonly declaredNames: ReadonlySet<string>;
  private depth = 0;

  constructor(private readonly declared: Declared) {
    this.declaredNames = new Set([...declared.noReturn, ...declared.allocating, ...declared.initializing]);
  }

  /** At most one has no questions, and it comes first. Several of the others may turn out true. */
  behavioursOf(call: Call): Behaviours {
    const { symbol, callee } = call;
    const name = symbol?.name ?? (callee.kind === 'opaque' ? callee.name : undefined);
    if (name !== undefined && this.declaredNames.has(name))
      return [{ value: this.asDeclared(name, call), provided: [] }];
    if (!symbol && callee.kind === 'member') return behavioursOfStdMember(callee);
    if (!symbol || symbol.method?.isVirtual || !fitsArguments(symbol.type, call)) return NONE;
    return this.behavioursOfSymbol(symbol);
  }

  /** The guesses about this function that hold, as other files will ask for them. */
  traitsOf({ symbol }: FunctionDefinition): Assumed<string>[] {
    if (!symbol) return [];
    const demanded = demandTraits(demandsOf(symbol, (call) => this.behavioursOf(call)));
    return [...demanded.map((value) => ({ value, provided: [] })), ...this.confirmedGuesses(symbol)];
  }

  private confirmedGuesses(symbol: FunctionSymbol): Assumed<string>[] {
    const guesses = guessesFor(symbol.type);
    if (guesses.length === 0) return [];
    return this.behavioursOfSymbol(symbol).flatMap(({ value, provided }) => {
      const claims = claimsOf(value);
      const confirmed = guesses.filter((guess) => guess.claims.every((claim) => claims.includes(claim)));
      return confirmed.map(({ trait }) => ({ value: trait, provided }));
    });
  }

  private asDeclared(name: string, call: Call): Behaviour {
    const { noReturn, allocating, initializing } = this.declared;
    const buffers = call.arguments.flatMap(({ type }, argument): BufferUse[] => {
      const pointee = pointeeOf(call.symbol?.type.parameters?.[argument] ?? type);
      const isFilled =
        initializing.includes(name) && pointee && !pointee.isConst && call.arguments[argument]?.kind !== 'string';
      return isFilled ? [{ argument, access: 'write', size: [], unit: 'bytes', isString: false }] : [];
    });
    return {
      buffers,
      ...(noReturn.includes(name) && { noReturn: true }),
      ...(allocating.includes(name) && { allocates: { size: [0], contents: 'unset' } }),
    };
  }

  private behavioursOfSymbol(symbol: FunctionSymbol): Behaviours {
    const known = this.known.get(symbol);
    if (known) return known;
    if (this.depth >= MAX_DEPTH) return NONE;
    // A recursive call meets this entry.
    this.known.set(symbol, NONE);
    this.depth++;
    try {
      const behaviours = this.workOut(symbol);
      this.known.set(symbol, behaviours);
      return behaviours;
    } finally {
      this.depth--;
    }
  }

  private workOut(symbol: FunctionSymbol): Behaviours {
    const { behaviour, type, linkName } = symbol;
    if (behaviour) return [{ value: behaviour, provided: [] }];
    if (!mayWrap(type)) return NONE;
    if (symbol.definition) return this.inherit(symbol.definition, type);
    if (linkName === undefined) return NONE;
    return guessesFor(type).map(({ behaviour: value, trait }) => ({
      value,
      provided: [{ kind: 'trait', callee: linkName, trait }],
    }));
  }

  private inherit(definition: FunctionDefinition, type: FunctionType): Behaviours {
    const body = new Body(definition);
    const parts = isRawPointer(type.result) ? inheritAllocation(body, (call) => this.behavioursOf(call)) : [];
    for (const call of body.calls) {
      if (!call.arguments.some((argument) => argument.type.kind === 'pointer' && body.originOf(argument))) continue;
      for (const { value, provided } of this.behavioursOf(call)) {
        const inherited = inheritFromCall(body, call, value);
        if (inherited) parts.push({ value: inherited, provided });
      }
    }
    const certain = parts.filter(({ provided }) => provided.length === 0).map(({ value }) => value);
    const assumed = parts.filter(({ provided }) => provided.length > 0).slice(0, MAX_ASSUMED);
    return certain.length > 0 ? [{ value: certain.reduce(merge), provided: [] }, ...assumed] : assumed;
  }
}

/** `in.read(buffer, size)` */
function behavioursOfStdMember({ object, name }: Member): Behaviours {
  const value = object.type.kind === 'record' ? stdClassOf(object.type.record)?.behaviours?.get(name) : undefined;
  return value ? [{ value, provided: [] }] : NONE;
}

/** An overload that the table lacks, as `std::move(first, last, out)`, takes another number of arguments. */
function fitsArguments({ parameters, isVariadic }: FunctionType, call: Call): boolean {
  const count = parameters?.length ?? call.arguments.length;
  return isVariadic ? call.arguments.length >= count : call.arguments.length === count;
}

/** Decided before the body is read, which spares binding most inline functions of headers. */
function mayWrap(type: FunctionType): boolean {
  const parameters = type.parameters ?? [];
  if (isRawPointer(type.result) || parameters.some(isRawPointer) || mayFree(type)) return true;
  const takesNumbers = parameters.map(pointeeOf).some((pointee) => pointee !== undefined && isArithmetic(pointee));
  return takesNumbers && parameters.some(isSizeType);
}

function merge(first: Behaviour, second: Behaviour): Behaviour {
  const sized = [...(first.sized ?? []), ...(second.sized ?? [])];
  return { ...second, ...first, buffers: [...first.buffers, ...second.buffers], ...(sized.length > 0 && { sized }) };
}
