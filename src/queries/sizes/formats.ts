// The texts and formats that a call is known to be given.

import type { Behaviour } from '../../library/behaviour.js';
import { parseFormat, type Format } from '../../semantics/conversions.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Call, Expression } from '../../semantics/tree.js';
import { withoutCasts } from '../../semantics/walk.js';
import type { CodeContext } from '../context.js';
import { definitionOf } from './size-values.js';

/** An array that is constant, or a local one that is only handed to the library to read. */
function keepsItsText(variable: Variable, context: CodeContext): boolean {
  if (variable.type.kind !== 'array' || variable.initializer?.kind !== 'value-initializer') return false;
  if (variable.type.isConst) return true;
  if (variable.isGlobal || context.mayHaveUnseenUses(variable)) return false;
  return context.usesOf(variable).every((use) => {
    const { parent } = use;
    if (parent?.kind !== 'call') return parent?.kind === 'sizeof';
    const { buffers = [], format, returnsArgument } = parent.symbol?.behaviour ?? {};
    const at = parent.arguments.indexOf(use);
    if (format?.style === 'printf' && at >= format.argument) return true;
    return (
      returnsArgument?.argument !== at && buffers.some(({ argument, access }) => argument === at && access === 'read')
    );
  });
}

/** The text of a string literal, or of an array or pointer that holds one for good. */
export function knownString(expression: Expression, context: CodeContext): string | undefined {
  const value = definitionOf(expression, context);
  const initializer =
    value.kind === 'variable' && keepsItsText(value.variable, context) ? value.variable.initializer : undefined;
  const literal = initializer?.kind === 'value-initializer' ? withoutCasts(initializer.value) : value;
  return literal.kind === 'string' ? literal.value?.split('\0')[0] : undefined;
}

/** Nothing if the format is not known, its values come as a `va_list`, or it picks them by position. */
export function formatOf(call: Call, { format }: Behaviour, context: CodeContext): Format | undefined {
  const written = format && !format.isVaList ? call.arguments[format.argument] : undefined;
  const text = written && knownString(written, context);
  return format && text !== undefined
    ? parseFormat(text, format.style, call.arguments.slice(format.argument + 1))
    : undefined;
}
