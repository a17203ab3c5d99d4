// Renders the bodies of records and enums. A member that does not parse is left out, and costs no other.

import { looksLikeMacro } from '../tokens/keywords.js';
import { renderItem } from './arguments.js';
import { renderDeclaration, type Declared } from './declarations.js';
import { renderExpression } from './expressions.js';
import { itemEnd, startsLine } from './guesses.js';
import type { DeclarationContext } from './heads.js';
import { skipDeclaration } from './lost-declarations.js';
import type { RecordNote } from './notes.js';
import { renderOpaque } from './opaque.js';
import type { Rendering } from './rendering.js';

const ACCESS = new Set(['public', 'protected', 'private']);

export function renderMembers(out: Rendering, open: number, record: RecordNote): number {
  const { tokens } = out;
  const close = tokens.partner(open);
  const place: DeclarationContext = { kind: 'member', className: record.name?.text };
  const scope = out.openScope();
  out.nesting.enter(tokens.token(open));
  let isPublic = record.keyword !== 'class';
  let index = out.emit('{', open);
  while (index < close) {
    const start = index;
    const labelEnd = accessLabelEnd(out, start);
    const macroEnd = labelEnd ?? loneMacroEnd(out, start, place);
    if (labelEnd !== undefined && ACCESS.has(tokens.word(start))) isPublic = tokens.word(start) === 'public';
    if (labelEnd === undefined && macroEnd !== undefined) record.isComplete = false;
    if (macroEnd !== undefined || tokens.word(start) === ';') {
      index = macroEnd ?? start + 1;
      continue;
    }
    index = out.attempt(
      'member',
      () => {
        const declared = renderDeclaration(out, start, close, place);
        noteMember(record, declared, isPublic);
        if (!isPublic && tokens.word(start) === place.className) record.hiddenConstructors.push(tokens.token(start));
        return declared.end;
      },
      (mismatch) => {
        const { end, isFunction } = skipDeclaration(out, start, close, mismatch);
        if (!isFunction) record.isComplete = false;
        return end;
      },
    );
  }
  out.nesting.leave();
  out.closeScope(scope);
  return out.emit('}', close);
}

export function renderEnumerators(out: Rendering, open: number, isScoped: boolean): number {
  const { tokens } = out;
  const close = tokens.partner(open);
  let followsMacro = false;
  let index = out.emit('{', open);
  while (index < close) {
    // An unknown macro may stand for any number of enumerators: `enum { LIST(ITEM) COUNT }`.
    if (tokens.role(index) !== 'name' || tokens.word(index + 1) === '(') {
      followsMacro = true;
      index = tokens.afterParentheses(tokens.after(index));
      continue;
    }
    const end = itemEnd(out, index, close, 'expression');
    const equals = tokens.find('=', index, end);
    if (!isScoped) out.declare(tokens.word(index), 'value');
    out.emit('x', index);
    if (equals < end) {
      renderItem(out, out.emit('=', equals), end, renderExpression);
    } else if (followsMacro) {
      out.emit('=', index);
      renderOpaque(out, index, index);
    }
    followsMacro = false;
    index = out.emit(',', end);
  }
  return out.emit('}', close);
}

function noteMember(record: RecordNote, { hasData, hasUnknownMacro, isMacroUse }: Declared, isPublic: boolean): void {
  if (hasData && !isPublic) record.hasNonPublicData = true;
  if (isMacroUse) record.isComplete = false;
  if (!hasData || !hasUnknownMacro) return;
  record.attributes.push({ name: 'unknown', argument: undefined, first: record.first, last: record.first });
}

/** `public:`, and Qt's `public slots:` and `signals:`. */
function accessLabelEnd({ tokens }: Rendering, start: number): number | undefined {
  if (!tokens.isCpp) return undefined;
  const isAccess = ACCESS.has(tokens.word(start));
  const colon = isAccess && tokens.role(start + 1) === 'name' ? start + 2 : start + 1;
  if (tokens.word(colon) !== ':') return undefined;
  return isAccess || (tokens.role(start) === 'name' && tokens.role(colon + 1) !== 'literal') ? colon + 1 : undefined;
}

/** An unknown macro with a line to itself and no semicolon, as `Q_OBJECT` or `PyObject_HEAD`. */
function loneMacroEnd(out: Rendering, start: number, { className }: DeclarationContext): number | undefined {
  const { tokens } = out;
  const word = tokens.word(start);
  if (tokens.role(start) !== 'name' || word === className) return undefined;
  const end = tokens.afterParentheses(start + 1);
  if (tokens.word(end) === '}' || ACCESS.has(tokens.word(end))) return end;
  if (tokens.role(end) === 'punctuator' && tokens.word(end) !== '~') return undefined;
  const isTypeOfNextLine = tokens.role(end) === 'name' && [';', '(', '[', ',', ':', '='].includes(tokens.word(end + 1));
  if (isTypeOfNextLine && tokens.word(end) !== className && !looksLikeMacro(tokens.word(end))) return undefined;
  return out.classify(start) === 'unknown' && startsLine(tokens, end) ? end : undefined;
}
