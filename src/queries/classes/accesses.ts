// What the code around a C++ place does with it.

import { stdClassOf } from '../../library/index.js';
import { constructorsOf } from '../../semantics/class-traits.js';
import { calleeTypeOf, callOf } from '../../semantics/shapes.js';
import type { FunctionSymbol } from '../../semantics/symbols.js';
import { mayTransfer } from '../../semantics/transfers.js';
import type { Call, ConstructorInitializer, Expression, Node, ValueInitializer } from '../../semantics/tree.js';
import { mayBeClass, recordOf, sameType } from '../../semantics/type-queries.js';
import type { FunctionType } from '../../semantics/types.js';
import { ancestors, enclosingFunction } from '../../semantics/walk.js';

/** `call`: one of its methods runs. `escape`: its address or a reference to it gets out, or we cannot tell. */
export type Access = 'none' | 'read' | 'write' | 'update' | 'call' | 'escape';

/** Library classes that may keep a reference to what they are built from. */
const MAY_REFER =
  /^std::(\w*_lock|lock_guard|reference_wrapper|span|\w*string_view|pair|tuple|\w*function|w?[io]+stream)$/;
/** Library methods that may change an argument, or keep a reference to it. */
const MAY_CHANGE = /swap|emplace|compare_exchange/;

/** Library functions that only read their arguments, though they may take them by reference. */
const READS_ARGUMENTS = /^std::(min|max|clamp|abs|to_w?string|sto(i|l|ll|ul|ull|f|d))$/;

export function accessOf(place: Expression): Access {
  const { parent } = place;
  const isArray = place.type.kind === 'array';
  switch (parent?.kind) {
    case undefined:
    case 'sizeof':
    case 'expression-statement':
      return 'none';
    case 'member':
      if (parent.field) return parent.field.type.kind === 'reference' ? 'read' : accessOf(parent);
      return callOf(parent) ? 'call' : 'escape';
    case 'index':
    case 'dereference':
      if (parent.kind === 'index' && parent.index === place) return 'read';
      return isArray ? accessOf(parent) : place.type.kind === 'pointer' ? 'read' : 'call';
    case 'assignment':
      if (mayTransfer(parent)) return 'escape';
      if (parent.target === place) return parent.operator ? 'update' : 'write';
      break;
    case 'update':
      return 'update';
    case 'address':
    case 'opaque':
      return 'escape';
    case 'cast':
      if (parent.isToReference) return accessOf(parent);
      if (parent.type.kind === 'void') return 'none';
      break;
    case 'conditional':
      if (parent.condition !== place) return accessOf(parent);
      break;
    case 'comma':
      return parent.right === place ? accessOf(parent) : 'none';
    case 'binary':
      // `in >> n`, `archive & n`
      if (['>>', '&'].includes(parent.operator) && parent.right === place && mayBeClass(parent.left.type))
        return 'escape';
      break;
    case 'return':
      if (enclosingFunction(parent)?.result.kind === 'reference') return 'escape';
      break;
    case 'value-initializer':
      return isArray ? 'escape' : initializing(place, parent);
    case 'constructor-initializer':
      return isArray ? 'escape' : constructing(place, parent);
    case 'call':
      if (parent.callee === place) return mayBeClass(place.type) ? 'call' : 'read';
      return isArray ? 'escape' : passing(place, parent);
    default:
  }
  return isArray ? 'escape' : 'read';
}

function initializing(place: Expression, { type, parent }: ValueInitializer): Access {
  const declared = parent?.kind === 'variable-declaration' ? parent.variable.type : type;
  const isCopy = !mayBeClass(declared) || sameType(declared, place.type);
  return isCopy && declared.kind !== 'reference' && type.kind !== 'reference' ? 'read' : 'escape';
}

function constructing(place: Expression, { type, symbol, arguments: given }: ConstructorInitializer): Access {
  const record = recordOf(type);
  if (!record) return 'escape';
  if (given.length === 1 && sameType(type, place.type)) return 'read';
  if (stdClassOf(record)) return MAY_REFER.test(record.libraryName ?? '') ? 'escape' : 'read';
  const index = given.indexOf(place);
  if (symbol) return takenBy(symbol.type, index, symbol);
  // Overloads that cannot be told apart may still agree.
  const candidates = constructorsOf(record).filter((other) => (other.type.parameters?.length ?? 0) >= given.length);
  const isRead = candidates.length > 0 && candidates.every((other) => takenBy(other.type, index, other) === 'read');
  return isRead && !record.inheritsConstructors ? 'read' : 'escape';
}

function passing(place: Expression, call: Call): Access {
  const { callee, symbol } = call;
  const index = call.arguments.indexOf(place);
  if (symbol?.behaviour?.passesValue === index) return accessOf(call);
  if (symbol?.behaviour) return symbol.behaviour.isUnevaluated ? 'none' : 'read';
  const type = calleeTypeOf(call);
  if (type) return takenBy(type, index, symbol);
  if (callee.kind === 'opaque') return sizesArray(call) || READS_ARGUMENTS.test(callee.name ?? '') ? 'read' : 'escape';
  const owner = callee.kind === 'member' ? recordOf(callee.object.type) : undefined;
  const isContainer = owner !== undefined && stdClassOf(owner)?.members !== undefined;
  return isContainer && callee.kind === 'member' && !MAY_CHANGE.test(callee.name) ? 'read' : 'escape';
}

/** The argument of `std::make_unique<T[]>(n)` is a length. */
function sizesArray({ callee, parent }: Call): boolean {
  const owner = parent?.kind === 'constructor-initializer' ? recordOf(parent.type) : undefined;
  const isMaker = callee.kind === 'opaque' && callee.name?.startsWith('std::make_') === true;
  return isMaker && owner?.templateArguments[0]?.kind === 'array';
}

function takenBy({ parameters }: FunctionType, index: number, symbol: FunctionSymbol | undefined): Access {
  const parameter = parameters?.[index];
  if (parameter?.kind !== 'reference') return parameters && parameter?.kind !== 'unknown' ? 'read' : 'escape';
  return parameter.referent.isConst && symbol && copiesIntoMember(symbol, index) ? 'read' : 'escape';
}

/** `Label(const Text &text) : text_(text) {}`, where `text_` is no reference. */
function copiesIntoMember({ definition }: FunctionSymbol, index: number): boolean {
  const parameter = definition?.parameters[index];
  return (definition?.memberInitializers ?? []).some(({ field, initializer }) => {
    if (!field || field.type.kind === 'reference' || initializer.kind === 'list-initializer') return false;
    const [value] = initializer.kind === 'value-initializer' ? [initializer.value] : initializer.arguments;
    return value?.kind === 'variable' && value.variable === parameter && sameType(value.type, field.type);
  });
}

/** It stands in `sizeof`, or in a lambda that may run at any later time. */
export function isDeferred(node: Node): boolean {
  return [...ancestors(node)].some(({ kind }) => kind === 'sizeof' || kind === 'lambda');
}
