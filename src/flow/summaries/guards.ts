// Which of a callee's conditions its caller has a say in.

import { isEquality } from '../../semantics/comparisons.js';
import { isCharacterLiteral } from '../../semantics/shapes.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Expression, FunctionDefinition, Node } from '../../semantics/tree.js';
import { isCharacter } from '../../semantics/type-queries.js';
import { conditionsAround, forEachNode, someNode } from '../../semantics/walk.js';
import type { CallContext } from '../callees/summary.js';

/**
 * A function whose conditions depend on nothing but its text is there to write it, though not on every path:
 *   char *colon = strchr(text, ':');
 *   if (colon) *colon = 0;
 */
export function isBeyondText(node: Node, text: Variable): boolean {
  if (node.kind === 'call') return !node.symbol?.behaviour;
  if (node.kind !== 'variable') return node.kind === 'opaque';
  const { variable } = node;
  // A character to look for says what to write over, not whether to.
  const isSought = variable.storage === 'parameter' && isCharacter(variable.type);
  return variable !== text && variable.storage !== 'automatic' && !isSought;
}

/** `while ((slash = strchr(text, '/'))) *slash = '_';` */
export function isInSearchLoop(site: Node): boolean {
  const searches = (node: Node): boolean =>
    node.kind === 'call' && node.symbol?.behaviour?.returnsArgument?.isExact === false;
  return conditionsAround(site).some((condition) => someNode(condition, searches));
}

/** A function that looks for certain characters, and for nothing else, leaves a literal alone that has none of them. */
export function holdsSoughtCharacter(
  { body }: FunctionDefinition,
  text: string | undefined,
  callContext: CallContext | undefined,
): boolean {
  if (text === undefined) return true;
  const sought = (callContext?.arguments ?? []).flatMap((argument) =>
    argument?.value?.kind === 'constant' ? [Number(argument.value.value)] : [],
  );
  let looksForMore = false;
  forEachNode(body, (node) => {
    const { parent } = node;
    const isSought =
      parent?.kind === 'case' || parent?.kind === 'call' || (parent?.kind === 'binary' && isEquality(parent.operator));
    if (isCharacterLiteral(node) && node.constant) {
      if (isSought) sought.push(Number(node.constant));
      else looksForMore ||= parent?.kind === 'binary';
    } else if (node.kind === 'string' && parent?.kind === 'call' && parent.symbol?.behaviour?.returnsArgument) {
      sought.push(...Array.from(node.value ?? '', (character) => character.charCodeAt(0)));
    } else looksForMore ||= node.kind === 'call' && /^is[a-z]+$/.test(node.callee.last.text);
  });
  return looksForMore || sought.length === 0 || sought.some((code) => text.includes(String.fromCharCode(code)));
}

/**
 * The object's other fields, the numbers passed with it and a text that is tested for what it says may be how the
 * caller tells which fields it has set.
 */
export function isCallersChoice(node: Node, object: Variable | undefined, condition: Expression): boolean {
  if (node.kind !== 'variable') return node.kind === 'this' || node.kind === 'opaque';
  const { variable, type, parent } = node;
  if (variable.storage !== 'parameter') return false;
  if (variable === object || !object || type.kind !== 'pointer') return true;
  // `switch (stream->direction)` tells whether the object is an input or an output.
  if (condition.parent?.kind === 'switch') return true;
  const isNullTest = parent?.kind !== 'call' && parent?.kind !== 'dereference' && parent?.kind !== 'index';
  return isCharacter(type.pointee) && !isNullTest && someNode(condition, (part) => part === node);
}
