// Decides what a call's callee is asked. An answer may mean opening another file, so a first look asks only about
// arguments and results that a hazard could hang on.

import { receivingVariable } from '../../semantics/modification.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Call, Expression } from '../../semantics/tree.js';
import { innermostElement, isArithmetic, isByte, pointeeOf } from '../../semantics/type-queries.js';
import type { Type } from '../../semantics/types.js';
import { returnedBy } from '../callees/returned-values.js';
import type { CallContext, ContextArgument } from '../callees/summary.js';
import { receivedRecordOf } from '../callees/wrappers/sized-allocations.js';
import { NONE, pointerCell, soleTarget, UNKNOWN_CELL, ZERO_CELL, type Cell } from '../domain/cell.js';
import { asCell, isCell, pointsInto, someCell, type Content } from '../domain/content.js';
import {
  firstElementOf,
  isElement,
  literalTextOf,
  reachOf,
  wholeOf,
  type Place,
  type Region,
} from '../domain/place.js';
import {
  INCOMING,
  portableConstant,
  toPortable,
  type Portable,
  type PortableCell,
  type PortablePointer,
} from '../domain/portable.js';
import { assume } from '../domain/term.js';
import type { Invocation } from './calls.js';
import { hasEnded, type Machine } from './machine.js';
import { isResultExamined, isResultKept } from './result-uses.js';
import { globalKeyOf } from './static-content.js';

/** Known values are handed on through this many calls. Effects that no value decides are followed to any depth. */
export const FULL_DEPTH = 12;
/** The objects that are reached through pointers in the arguments' memory. */
const MAX_FURTHER_OBJECTS = 4;
const MAX_GLOBALS = 2;

/** A call context, with the caller's values for all of its arguments. */
export interface Asking {
  readonly callContext: CallContext;
  readonly values: readonly Content[];
}

/** Nothing if there is nothing to ask. */
export function askingFor(machine: Machine, invocation: Invocation, depth: number): Asking | undefined {
  const { node, values } = invocation;
  const parameters = node.symbol?.type.parameters ?? NONE;
  const count = node.symbol?.type.parameters
    ? parameters.length + Number(node.symbol.method?.isStatic === false)
    : values.length;
  // Arguments with default values are left out of the call.
  const given = values.slice(0, count);
  while (given.length < count) given.push(UNKNOWN_CELL);
  const focus = given.map((value, index) => isInQuestion(machine, value, parameters[index]));
  const globals = globalsInQuestion(machine);
  const hasFocus = focus.includes(true) || globals.length > 0;
  const isThoroughRoot = machine.depth > 0 && !machine.caller;
  const needsResult = isThoroughRoot || isResultNeeded(machine, invocation, hasFocus);
  const wantsEnd = isThoroughRoot || (node.type.kind === 'void' && isEndNeeded(machine, node));
  if (!hasFocus && !needsResult && !wantsEnd) return undefined;
  const ownDepth = hasFocus ? depth : Math.min(depth, machine.caller ? 0 : 1);
  const writer = new ArgumentWriter(machine, given, ownDepth > 0);
  const callContext = {
    arguments: writer.write(focus, globals),
    count,
    wantsResult: needsResult || (ownDepth > 0 && machine.caller?.context.wantsResult === true),
    wantsEnd,
    depth: ownDepth,
    ...(machine.making && { isMaking: true }),
  };
  return { callContext, values: writer.values };
}

interface Global {
  readonly key: string;
  readonly place: Place;
}

/** Those that this function, or its caller, has pointed at a literal or at unset memory. */
function globalsInQuestion(machine: Machine): readonly Global[] {
  const { exposed } = machine.state;
  if (exposed.length === 0 && !machine.caller?.globals.size) return NONE;
  const own = exposed.flatMap((region) =>
    region.variable?.isGlobal ? [{ key: globalKeyOf(region.variable), place: wholeOf(region) }] : [],
  );
  const told = Array.from(machine.caller?.globals ?? [], ([key, region]) => ({
    key,
    place: firstElementOf(wholeOf(region)),
  }));
  const leadsToQuestion = (cell: Cell): boolean => cell.targets.length > 0 && isOpenQuestion(machine, cell, 0);
  const isOpen = ({ place }: Global): boolean =>
    machine.state.get(place.region) !== undefined && someCell(machine.contentOf(place), leadsToQuestion);
  return [...own, ...told].filter(isOpen).slice(0, MAX_GLOBALS);
}

function isInQuestion(machine: Machine, value: Content, parameter: Type | undefined): boolean {
  if (!isCell(value)) return someCell(value, (cell) => isOpenQuestion(machine, cell, 0));
  if (value.targets.length === 0) return value.mark !== undefined;
  const isWritable = !parameter || pointeeOf(parameter)?.isConst === false;
  return value.targets.some((place) => (isText(machine, place) ? isWritable : holdsQuestion(machine, place, 0)));
}

/** A literal, or the text of a caller who may have passed one. */
function isText({ caller, making }: Machine, { region, type }: Place): boolean {
  if (making && !caller) return false;
  if (!caller) return region.storage === 'literal';
  return (
    region.via !== undefined ||
    (region.storage === 'caller' &&
      isByte(type) &&
      !type.isConst &&
      Boolean(caller.context.arguments[region.parameter]?.memory))
  );
}

function holdsQuestion(machine: Machine, place: Place, level: number): boolean {
  const { region } = place;
  if (region.id === 0 || level > MAX_FURTHER_OBJECTS) return false;
  const content = machine.contentOf(reachOf(place));
  if (content === UNKNOWN_CELL) return false;
  // Of a maker's own memory, only structs matter, and what may lead to one.
  if (machine.making && region.storage !== 'caller' && isArithmetic(innermostElement(region.type))) return false;
  const isWatched = !machine.caller || region.parameter >= 0 || isReturned(machine, region.variable ?? region.origin);
  return someCell(content, (cell) => (cell.mark ? isWatched && !hasEnded(cell) : isOpenQuestion(machine, cell, level)));
}

function isOpenQuestion(machine: Machine, { mark, targets }: Cell, level: number): boolean {
  return (
    mark !== undefined || targets.some((place) => isText(machine, place) || holdsQuestion(machine, place, level + 1))
  );
}

function isReturned({ caller, definition }: Machine, value: Variable | Expression | undefined): boolean {
  return caller?.context.wantsResult === true && value !== undefined && returnedBy(definition).has(value);
}

function isResultNeeded(machine: Machine, { node, values }: Invocation, hasFocus: boolean): boolean {
  const { kind } = node.type;
  if (kind !== 'pointer' && kind !== 'record') return machine.depth > 0 && isReturned(machine, node);
  if (machine.caller) return isReturned(machine, node) || (hasFocus && receivingVariable(node) !== undefined);
  if (machine.making && kind === 'pointer' && isArithmetic(node.type.pointee)) return !!receivedRecordOf(node);
  const isGivenOurs = values.some((value) =>
    asCell(value).targets.some(({ region }) => region.storage === 'automatic'),
  );
  return isResultExamined(node) || (isGivenOurs && isResultKept(node));
}

/** Whether it returns matters where other paths go on without it. */
function isEndNeeded({ depth, caller, definition }: Machine, { parent: statement }: Call): boolean {
  if (statement?.kind !== 'expression-statement') return false;
  const block = statement.parent;
  const isLast = block?.kind !== 'block' || block.statements.at(-1) === statement;
  return (
    isLast &&
    (block === definition.body ? caller?.context.wantsEnd === true : depth > 0 && caller?.context.wantsResult === true)
  );
}

/** Puts the caller's values in the callee's terms. */
class ArgumentWriter {
  private readonly given: number;

  constructor(
    private readonly machine: Machine,
    readonly values: Content[],
    private readonly withValues: boolean,
  ) {
    this.given = values.length;
  }

  write(focus: readonly boolean[], globals: readonly Global[]): CallContext['arguments'] {
    const written: (ContextArgument | null)[] = [];
    this.values.push(...globals.map(({ place }) => pointerCell(place)));
    // `values` grows as pointers to further objects are met.
    for (const value of this.values) {
      const argument = this.argumentFor(value, focus[written.length] ?? true);
      const global = globals[written.length - this.given]?.key;
      written.push(argument && global !== undefined ? { ...argument, global } : argument);
    }
    while (written.at(-1) === null) written.pop();
    return written;
  }

  private argumentFor(value: Content, isInFocus: boolean): ContextArgument | null {
    if (!isInFocus && !this.withValues) return null;
    const cell = asCell(value);
    const place = soleTarget(cell);
    const constant = this.withValues && isCell(value) ? this.constantOf(value) : null;
    const isNotNull = this.withValues && cell.targets.length > 0 && !cell.mayBeNull;
    const text = this.withValues ? literalTextOf(place) : undefined;
    if (text !== undefined)
      return { value: null, isNotNull, memory: isInFocus ? INCOMING : null, exposure: 'shared', text };
    let memory: Portable = isInFocus ? INCOMING : null;
    if (!isCell(value)) memory = this.portable(value);
    else if (place?.isExact && place.region.id !== 0) memory = this.memoryAt(place, isInFocus);
    const exposure = place ? this.exposureOf(place.region) : 'shared';
    return constant || isNotNull || memory ? { value: constant, isNotNull, memory, exposure } : null;
  }

  private memoryAt(place: Place, isInFocus: boolean): Portable {
    const isArrayStart = place.path.at(-1) === 0;
    const content = this.machine.contentOf(isArrayStart ? { ...place, path: place.path.slice(0, -1) } : place);
    if (!isInFocus && someCell(content, ({ targets }) => targets.length > 0)) return null;
    const portable = this.portable(content);
    // Behind any other element lie those that the callee may index, and of which we tell nothing.
    if (isElement(place) && !isArrayStart) return { kind: 'parts', parts: [[0, portable]], rest: null };
    const memory: Portable =
      isArrayStart || portable?.kind !== 'parts' ? portable : { kind: 'parts', parts: [], rest: portable };
    return memory ?? (isInFocus && !this.withValues ? INCOMING : null);
  }

  private portable(content: Content): Portable {
    return toPortable(content, (cell) => {
      const pointer = cell.targets.length > 0 ? this.furtherObject(cell) : undefined;
      if (pointer) return pointer;
      if (!this.withValues || cell.mark || cell.targets.some((place) => isText(this.machine, place))) return INCOMING;
      return portableConstant(cell);
    });
  }

  private furtherObject(cell: Cell): PortablePointer | undefined {
    const place = soleTarget(cell);
    if (!place?.isExact || !holdsQuestion(this.machine, place, 0)) return undefined;
    // One pointer may stand in several parts, and must lead to the same object from each.
    if (!this.values.includes(cell)) {
      const hasRoom = this.values.length < this.given + MAX_FURTHER_OBJECTS;
      if (!hasRoom || this.timesPassed(place.region) > 0) return undefined;
      this.values.push(cell);
    }
    const argument = this.values.indexOf(cell);
    const target = { storage: 'argument', argument, path: [0], isExact: true } as const;
    return { kind: 'pointer', targets: [target], isOpen: false, mayBeNull: cell.mayBeNull };
  }

  private exposureOf(region: Region): ContextArgument['exposure'] {
    const { state } = this.machine;
    if (state.isPublished(region)) return 'published';
    return this.withValues && state.get(region)?.isShared === false && this.timesPassed(region) === 1
      ? 'private'
      : 'shared';
  }

  private timesPassed(region: Region): number {
    return this.values.filter((value) => pointsInto(asCell(value), region)).length;
  }

  /** A count that this path knows not to be positive is as good as zero. */
  private constantOf(cell: Cell): PortableCell {
    const { term } = cell;
    const isNone = term && !assume(this.machine.state.knowledge, { subject: term, operator: '>', constant: 0n });
    return portableConstant(isNone && cell.targets.length === 0 ? ZERO_CELL : cell);
  }
}
