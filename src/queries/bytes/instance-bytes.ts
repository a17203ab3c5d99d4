// What a method of a class template does to the bytes of its members, once an instance gives them their types.
//
//     template <class T> struct Slot { T value; void clear() { memset(&value, 0, sizeof value); } };
//     Slot<std::string> slot;
//     slot.clear();

import { Body } from '../../flow/callees/wrappers/body.js';
import { isDecidedBy } from '../../ir/queries/control-dependence.js';
import { constructorsOf } from '../../semantics/class-traits.js';
import type { FunctionSymbol } from '../../semantics/symbols.js';
import type { Call, ConstructorInitializer, Expression, VariableDeclaration } from '../../semantics/tree.js';
import { pointerTo, recordType } from '../../semantics/type-builders.js';
import { innermostElement, pointeeOf, recordOf } from '../../semantics/type-queries.js';
import type { RecordInfo, Type } from '../../semantics/types.js';
import { someNode, withoutCasts } from '../../semantics/walk.js';
import { mayConstruct } from '../classes/lifetimes.js';
import { isOwnObject } from '../classes/own-members.js';
import type { CodeContext } from '../context.js';
import { addressedBy, byteOperationsOf, mayTestType, type ByteOperation } from './byte-operations.js';
import { areBytesMeant, nonTrivialClass, type ClassBytes } from './class-bytes.js';

export type MethodRun = Call | ConstructorInitializer | VariableDeclaration;

export interface InstanceBytes {
  readonly found: ClassBytes;
  readonly operation: ByteOperation & { readonly inner: Call };
}

function methodRunBy(node: MethodRun): FunctionSymbol | undefined {
  if (node.kind !== 'variable-declaration') return node.symbol;
  const record = node.initializer ? undefined : recordOf(innermostElement(node.variable.type));
  if (!record?.generic || !node.variable.isDefined) return undefined;
  return constructorsOf(record).find(({ requiredArguments }) => requiredArguments === 0);
}

export function instanceBytesOf(node: MethodRun, context: CodeContext): InstanceBytes[] {
  const symbol = context.language === 'c++' ? methodRunBy(node) : undefined;
  const instance = symbol?.method?.owner;
  const generic = instance?.generic;
  if (!symbol || !instance || !generic || !instance.templateArguments.some(nonTrivialClass)) return [];
  const definition = generic.methods[instance.methods.indexOf(symbol)]?.definition;
  if (!definition || hasTwin(symbol, instance) || keepsRawStorage(generic, context)) return [];
  const body = new Body(definition);
  return body.calls
    .filter((inner) => !areBytesMeant(inner))
    .flatMap((inner) =>
      byteOperationsOf(inner, context).flatMap((operation) => {
        const found = coversWholeObjects(operation) && classBehind(operation, generic, instance);
        return found && !isDecidedBy(inner, mayTestType) ? { found, operation: { ...operation, inner } } : [];
      }),
    );
}

/** A type trait may choose between overloads. */
function hasTwin(symbol: FunctionSymbol, { methods }: RecordInfo): boolean {
  const count = symbol.type.parameters?.length;
  return methods.some(
    (other) =>
      other !== symbol &&
      other.name === symbol.name &&
      other.type.parameters?.length === count &&
      other.method?.role !== 'constructor',
  );
}

/** A container that constructs its elements by hand knows which of them are alive. */
function keepsRawStorage({ methods, fields }: RecordInfo, context: CodeContext): boolean {
  const held = fields.map(({ type }) => pointeeOf(type) ?? type);
  return methods.some(
    ({ definition }) =>
      definition && someNode(definition, (node) => held.some((type) => mayConstruct(node, type, context))),
  );
}

function coversWholeObjects({ sizes }: ByteOperation): boolean {
  const isWhole = (type: Type): boolean => type.kind === 'unknown' || recordOf(type)?.isTemplated === true;
  return (
    sizes.length === 0 ||
    sizes.some((size) => someNode(size, (node) => node.kind === 'sizeof' && isWhole(innermostElement(node.measured))))
  );
}

/** What is wrong whatever the arguments are is reported in the template itself. */
function classBehind({ argument }: ByteOperation, generic: RecordInfo, instance: RecordInfo): ClassBytes | undefined {
  const pointer = withoutCasts(argument);
  if (nonTrivialClass(pointeeOf(pointer.type))) return undefined;
  return nonTrivialClass(pointeeOf(typeInInstance(pointer, generic, instance) ?? pointer.type));
}

/** For `this`, own members, and what is reached from them by indexing, arithmetic, `*` and `&`. */
function typeInInstance(value: Expression, generic: RecordInfo, instance: RecordInfo): Type | undefined {
  const typeOf = (part: Expression): Type | undefined => typeInInstance(part, generic, instance);
  if (value.kind === 'this') return pointerTo(recordType(instance));
  if (value.kind === 'member')
    return isOwnObject(value.object) && value.field?.owner === generic
      ? instance.fields[value.field.index]?.type
      : undefined;
  if (value.kind === 'binary') return value.operator === '+' ? typeOf(value.left) : undefined;
  const addressed = addressedBy(value);
  const operand = value.kind === 'index' ? value.base : value.kind === 'dereference' ? value.operand : addressed;
  const type = operand && typeOf(operand);
  return type && (addressed ? pointerTo(type) : pointeeOf(type));
}
