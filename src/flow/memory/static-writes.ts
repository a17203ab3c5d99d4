// Which uses of a table may re-point a pointer in it, or write a character of it.

import { mayBeModified, scalarValueOf } from '../../semantics/modification.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Call, Expression, FunctionDefinition, Node } from '../../semantics/tree.js';
import { calledType, isCharacter, isScalar, pointeeOf } from '../../semantics/type-queries.js';
import type { Uses } from '../../semantics/uses.js';
import { descendants, enclosingFunction, withoutCasts } from '../../semantics/walk.js';
import type { StaticText } from '../interpret/machine.js';

/** A table is followed through this many pointers and calls. */
const MAX_CURSORS = 8;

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
        return !onlyReads(parent, pointer) && changesInCallee(parent, pointer);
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

  function changesInCallee({ symbol, arguments: given }: Call, pointer: Expression): boolean {
    const definition = symbol?.method ? undefined : symbol?.definition;
    const parameter = definition?.parameters[given.indexOf(pointer)];
    if (!definition || parameter?.type.kind !== 'pointer' || definition.skippedNames.has(parameter.name)) return true;
    if (cursors.has(parameter)) return false;
    if (cursors.size >= MAX_CURSORS) return true;
    cursors.add(parameter);
    return descendants(definition, 'variable').some((use) => use.variable === parameter && changesThrough(use));
  }

  /** A local pointer that walks the table. */
  function changesByCursor(cursor: Variable): boolean {
    if (cursor.storage !== 'automatic' || cursor.type.kind !== 'pointer' || uses.of(cursor).length === 0) return true;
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

/** The pointers of this file that start at a literal, by the one function that assigns to each. */
export function findRepointers(uses: Uses): Map<FunctionDefinition, StaticText[]> {
  const byFunction = new Map<FunctionDefinition, StaticText[]>();
  for (const variable of uses.statics()) {
    if (variable.type.kind !== 'pointer' || variable.linkName !== undefined) continue;
    const initial = scalarValueOf(variable.initializer);
    const literal = initial && withoutCasts(initial);
    if (literal?.kind !== 'string' || uses.mayBeIncomplete(variable)) continue;
    const changes = uses.of(variable).filter(mayBeModified);
    const [only, other] = new Set(changes.map(enclosingFunction));
    if (!only || other || changes.some(({ parent }) => parent?.kind !== 'assignment')) continue;
    byFunction.set(only, [...(byFunction.get(only) ?? []), { variable, literal }]);
  }
  return byFunction;
}
