// Buffers that stay in place while a loop fills them anew in every round.

import {
  anyBehaviourOf,
  containerAsked,
  definePart,
  descendants,
  isScalar,
  isText,
  isVariable,
  mayChangeObject,
  pointeeOf,
  recordOf,
  sameExpression,
  selectedPart,
  someNode,
  withoutDecay,
  withoutStep,
  type Call,
  type CodeContext,
  type Expression,
  type Node,
  type Round,
} from '../../../src/rule-api.js';

/** Locals that point into the buffer are followed this far. */
const MAX_COPIES = 2;
/** Library functions that refill the buffer behind `&line`, and that return a part of their first argument. */
const LINE_READERS: ReadonlySet<string> = new Set(['getline', 'getdelim']);
const TOKENIZERS: ReadonlySet<string> = new Set(['strtok', 'strtok_r']);
/** Library functions that give every result in one static object. */
const STATIC_RESULTS: ReadonlySet<string> = new Set(['inet_ntoa', 'ctime', 'localtime', 'gmtime']);

export class Refills {
  constructor(
    private readonly round: Round,
    private readonly context: CodeContext,
  ) {}

  /** The object whose address is the same in every round, or the pointer that stays at it. */
  bufferBehind(pointer: Expression, copies = 0): Expression | undefined {
    const value = withoutDecay(pointer);
    if (value.kind === 'call') return this.bufferReturnedBy(value, copies);
    if (value.kind === 'address') return this.isFixedObject(value.operand) ? value : undefined;
    if (value.type.kind === 'array') return this.isFixedObject(value) ? value : undefined;
    if (value.kind !== 'variable' || value.type.kind !== 'pointer') return undefined;
    const values = this.round.valuesOf(value.variable);
    if (values.length === 0) return this.round.isFresh(value.variable) ? undefined : value;
    if (values.length === 1 && this.lineReaderOf(value)) return value;
    const [first] = values;
    const buffer = first && copies < MAX_COPIES ? this.bufferBehind(first, copies + 1) : undefined;
    const isNextToken = (other: Expression | undefined): boolean =>
      other?.kind === 'call' && isLibrary(other, TOKENIZERS);
    return values.slice(1).every(isNextToken) ? buffer : undefined;
  }

  private bufferReturnedBy(call: Call, copies: number): Expression | undefined {
    const text = containerAsked(call, 'c_str', 'data');
    if (text && isStdString(text)) return this.isFixedObject(text) ? text : undefined;
    const returned = isLibrary(call, TOKENIZERS) ? 0 : call.symbol?.behaviour?.returnsArgument?.argument;
    const argument = call.arguments[returned ?? -1];
    if (argument) return this.bufferBehind(argument, copies);
    return isLibrary(call, STATIC_RESULTS) ||
      (pointeeOf(call.type) && !call.symbol?.behaviour && this.context.unit.summaryOf(RETURNS_OWN_BUFFER, call, null))
      ? call
      : undefined;
  }

  private isFixedObject(object: Expression): boolean {
    if (object.kind === 'variable')
      return !this.round.isFresh(object.variable) && object.variable.type.kind !== 'reference';
    if (object.kind === 'member') return this.isFixedObject(object.object);
    if (object.kind !== 'dereference') return false;
    const { operand } = object;
    return (
      operand.kind === 'this' ||
      (operand.kind === 'variable' &&
        !this.round.isFresh(operand.variable) &&
        this.round.valuesOf(operand.variable).length === 0)
    );
  }

  private lineReaderOf(buffer: Expression): Call | undefined {
    const [use] = buffer.kind === 'variable' ? this.round.changesOf(buffer) : [];
    const call = use?.parent?.kind === 'address' ? use.parent.parent : undefined;
    return call?.kind === 'call' && isLibrary(call, LINE_READERS) ? call : undefined;
  }

  /** Where a round gives the buffer new contents. */
  refillOf(buffer: Expression): Node | undefined {
    if (buffer.kind === 'call') return buffer;
    return (
      this.lineReaderOf(buffer) ??
      this.round.nodes.find((node) => this.overwrites(node, buffer)) ??
      this.round.nodes.find((node) => node.kind === 'call' && refills(node, buffer, this.context))
    );
  }

  /** `buffer[0] = c`, `record.id = i`, or the step of the counter whose address is stored. */
  private overwrites(node: Node, buffer: Expression): boolean {
    const object = buffer.kind === 'address' ? buffer.operand : buffer;
    if (isStdString(buffer) && readsInto(node, buffer)) return true;
    const step = this.round.loop.kind === 'loop' ? this.round.loop.step : undefined;
    if (node.kind === 'update') return node === step && object !== buffer && sameExpression(node.operand, object);
    if (node.kind !== 'assignment' || node.operator || node.value.constant !== undefined) return false;
    const isAppending = someNode(node.target, (part) => part.kind === 'variable' && this.round.advances(part));
    const readsItself = someNode(node.value, (part) => 'constant' in part && sameExpression(part, object));
    if (isAppending || readsItself) return false;
    if (object.type.kind !== 'pointer' || object !== buffer) {
      return someNode(
        node.target,
        (part) => 'constant' in part && sameExpression(part, object) && selectedPart(part) === node.target,
      );
    }
    return node.target.kind === 'index' && isScalar(node.target.type) && sameExpression(node.target.base, object);
  }
}

function isLibrary({ symbol }: Call, names: ReadonlySet<string>): boolean {
  return symbol?.behaviour !== undefined && names.has(symbol.name);
}

function isStdString({ type }: Expression): boolean {
  return recordOf(type)?.libraryName === 'std::string';
}

/** `in >> text` or `std::getline(in, text)`. */
function readsInto(node: Node, text: Expression): boolean {
  if (node.kind === 'binary') return node.operator === '>>' && sameExpression(node.right, text);
  const target = node.kind === 'call' && LINE_READERS.has(node.callee.last.text) ? node.arguments[1] : undefined;
  return target !== undefined && sameExpression(target, text);
}

function refills(call: Call, buffer: Expression, context: CodeContext): boolean {
  const at = call.arguments.findIndex((argument) => sameExpression(withoutDecay(argument), buffer));
  if (at < 0) return false;
  if (!call.symbol?.behaviour && context.unit.summaryOf(WRITES_FROM_START, call, at)) return true;
  const { buffers = [], fills, copies, format } = anyBehaviourOf(call, context.unit) ?? {};
  if (format?.style === 'scanf' && at > format.argument) return true;
  if (fills !== undefined || call.arguments[copies?.source ?? -1]?.kind === 'string') return false;
  return buffers.some(({ argument, access }) => argument === at && (access === 'write' || copies?.style === 'append'));
}

/** A function of the project that computes the first element behind a parameter, as `to[0] = c` or `*to++ = c` do. */
export const WRITES_FROM_START = definePart('aliased-buffer writes', (definition, at: number) => {
  const parameter = definition.parameters[at];
  if (!parameter || !isText(parameter.type)) return false;
  return descendants(definition.body, 'assignment').some(({ target, operator, value }) => {
    const isFirst = target.kind === 'index' && target.index.constant === 0n;
    const base = isFirst ? target.base : target.kind === 'dereference' ? withoutStep(target.operand) : undefined;
    return !operator && value.constant === undefined && isVariable(base, parameter);
  });
});

/** A function of the project that writes one static array and returns it. */
export const RETURNS_OWN_BUFFER = definePart<null, boolean>('aliased-buffer returns', ({ body, parameters }) => {
  const results = descendants(body, 'return').map(({ value }) => value && withoutDecay(value));
  const [first] = results;
  if (first?.kind !== 'variable' || first.type.kind !== 'array' || first.variable.storage !== 'static') return false;
  const isWritten = descendants(body, 'variable').some(
    (use) => use.variable === first.variable && use.parent?.kind !== 'return' && mayChangeObject(use),
  );
  return isWritten && parameters.length > 0 && results.every((result) => result && sameExpression(result, first));
});
