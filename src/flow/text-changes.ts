// Which uses of a table may re-point a pointer in it, or write a character of it.

import { mayBeModified } from '../semantics/modification.js';
import type { Variable } from '../semantics/symbols.js';
import type { Call, Expression, Node } from '../semantics/tree.js';
import { calledType, isCharacter, isScalar, pointeeOf } from '../semantics/type-queries.js';
import type { Uses } from '../semantics/uses.js';

export function mayChangeText(table: Variable, uses: Uses): boolean {
  const cursors = new Set<Variable>();

  /** `object` is the table or a part of it. */
  function changesObject(object: Expression): boolean {
    const { parent, type } = object;
    if (parent?.kind === 'sizeof') return false;
    if (type.kind === 'array') return changesThrough(object);
    if (parent?.kind === 'member') return !parent.field || changesObject(parent);
    if (parent?.kind === 'address') return changesThrough(parent);
    return (type.kind === 'pointer' || isCharacter(type) || !isScalar(type)) && mayBeModified(object);
  }

  /** `pointer` leads into the table. */
  function changesThrough(pointer: Expression): boolean {
    const { parent } = pointer;
    switch (parent?.kind) {
      case 'index':
      case 'dereference':
        return changesObject(parent);
      case 'update':
        return changesThrough(parent);
      case 'binary':
        return parent.type.kind === 'pointer' && changesThrough(parent);
      case 'call':
        return !onlyReads(parent, pointer);
      case 'assignment':
        if (parent.target !== pointer && (parent.target.kind !== 'variable' || changesByCursor(parent.target.variable)))
          return true;
        return changesThrough(parent);
      case 'value-initializer':
        return parent.parent?.kind !== 'variable-declaration' || changesByCursor(parent.parent.variable);
      default:
        return !parent || !USES_NO_ADDRESS.has(parent.kind);
    }
  }

  /** A local pointer that walks the table. */
  function changesByCursor(cursor: Variable): boolean {
    if (cursor.storage !== 'automatic' || cursor.type.kind !== 'pointer') return true;
    if (cursors.has(cursor)) return false;
    cursors.add(cursor);
    return uses.of(cursor).some(changesThrough);
  }

  return uses.of(table).some(changesObject);
}

const USES_NO_ADDRESS: ReadonlySet<Node['kind']> = new Set([
  'if',
  'loop',
  'logical',
  'unary',
  'sizeof',
  'expression-statement',
]);

function onlyReads({ arguments: given, symbol, callee }: Call, pointer: Expression): boolean {
  const parameter = (symbol?.type ?? calledType(callee.type))?.parameters?.[given.indexOf(pointer)];
  return parameter ? pointeeOf(parameter)?.isConst === true : symbol?.behaviour?.format?.style === 'printf';
}
