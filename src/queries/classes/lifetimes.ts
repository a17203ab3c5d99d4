// Where code begins or ends an object's life by hand, so that the memory is raw before or after.

import type { Call, New, Node } from '../../semantics/tree.js';
import { allFields, innermostElement, pointeeOf, sameType } from '../../semantics/type-queries.js';
import type { Type } from '../../semantics/types.js';
import { nodesIn, someNode } from '../../semantics/walk.js';
import type { CodeContext } from '../context.js';
import { definePart } from '../surveys.js';

const CONSTRUCTS = /^std::(\w+::)*(construct(_at)?|uninitialized_\w+)$/;
const DESTROYS = /^std::(\w+::)*destroy(_at|_n)?$/;
/** Members of members are searched this deep. */
const MAX_NESTING = 4;

/** `new (std::nothrow) T` allocates. */
export function isPlacementNew(node: Node): node is New {
  const [place] = node.kind === 'new' ? node.placement : [];
  return (
    place !== undefined && !(place.kind === 'opaque' && (place.name === 'std::nothrow' || place.name === 'nothrow'))
  );
}

function mayBePartOf(part: Type, whole: Type, depth = 0): boolean {
  const [inner, outer] = [innermostElement(part), innermostElement(whole)];
  if (inner.kind === 'unknown' || sameType(inner, outer)) return true;
  if (inner.kind !== 'record' || outer.kind !== 'record' || depth >= MAX_NESTING) return false;
  if (inner.record.libraryName !== undefined && inner.record.libraryName === outer.record.libraryName) return true;
  return allFields(outer.record).some(({ type }) => mayBePartOf(inner, type, depth + 1));
}

/** A function of the standard library, or the method of an allocator whose type is not known. */
function callsLibrary({ callee, symbol }: Call, pattern: RegExp): boolean {
  if (callee.kind === 'member') return !symbol && pattern.test(`std::${callee.name}`);
  return callee.kind === 'opaque' && pattern.test(callee.name ?? '');
}

export const HAS_PLACEMENT_NEW = definePart<null, boolean>('placement new', (definition) =>
  someNode(definition, isPlacementNew),
);

/** It is a placement `new` of what may be this type, a member of it, or what holds it. */
export function mayPlace(node: Node, type: Type): boolean {
  return isPlacementNew(node) && (mayBePartOf(node.allocated, type) || mayBePartOf(type, node.allocated));
}

/** It may construct an object of this type, or a member of one, in memory that exists. */
export function mayConstruct(node: Node, type: Type, { unit }: CodeContext): boolean {
  if (node.kind !== 'call') return mayPlace(node, type);
  if (callsLibrary(node, CONSTRUCTS)) return true;
  const isGiven = node.arguments.some((argument) => sameType(pointeeOf(argument.type) ?? argument.type, type));
  return isGiven && unit.summaryOf(HAS_PLACEMENT_NEW, node, null) === true;
}

function mayDestroy(node: Node, type: Type): boolean {
  if (node.kind !== 'call') return false;
  const { callee } = node;
  const isDestructor = callee.kind === 'member' && callee.name.startsWith('~');
  return isDestructor ? mayBePartOf(callee.object.type, type) : callsLibrary(node, DESTROYS);
}

/** An object of this type is destroyed before the node, or constructed after it. */
export function isBetweenLifetimes(at: Node, type: Type, context: CodeContext): boolean {
  const nodes = context.function ? nodesIn(context.function) : [];
  const position = nodes.indexOf(at);
  // `new (memset(p, 0, n)) T` holds the node.
  const isLater = (node: Node, index: number): boolean => index > position || node === at.parent;
  return nodes.some(
    (node, index) => node !== at && (isLater(node, index) ? mayConstruct(node, type, context) : mayDestroy(node, type)),
  );
}
