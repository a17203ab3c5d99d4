// Whether all of the project would still compile with `T a[]` in place of `T a[0]`. Assertions, bounds and `typeof`
// leave no nodes in the tree, so every token that could name the member or its struct must be shown to be harmless.

import {
  descendants,
  fieldKey,
  innermostElement,
  recordOf,
  siteOf,
  type CodeContext,
  type Field,
  type Member,
  type Survey,
  type Token,
} from '../../src/rule-api.js';

/** Typedefs of typedefs are followed to this many names. */
const MAX_TYPE_NAMES = 8;
const UNKNOWN_FIELD = '';

/** The keys of the fields of this name whose size is needed. */
const SIZED_MEMBERS: Survey<string> = {
  name: 'zero-length-array member',
  collect(chunk, name, { model, language }) {
    const { tokens } = chunk;
    const selected = tokens.filter(({ text }, at) => text === name && ['.', '->'].includes(tokens[at - 1]?.text ?? ''));
    const members = model
      .bind(chunk)
      .declarations.flatMap((node) => descendants(node, 'member'))
      .filter((member) => member.name === name);
    const needsSize = ({ field, parent }: Member): boolean =>
      !field || language !== 'c' || parent?.kind === 'sizeof' || parent?.kind === 'address';
    const keys = members.filter(needsSize).map(({ field }) => (field ? fieldKey(field) : UNKNOWN_FIELD));
    return members.length < selected.length ? [...keys, UNKNOWN_FIELD] : keys;
  },
};

/** The typedef names given to the type, or `null` for a use of it by value. */
const TYPE_USES: Survey<string | null> = {
  name: 'zero-length-array type',
  collect(chunk, name, { model, language }) {
    const { declarations } = model.bind(chunk);
    const aliases = declarations.flatMap((node) =>
      node.kind === 'typedef' && node.type.kind === 'record' ? [node.name] : [],
    );
    const tokens = chunk.tokens.filter(({ text }) => text !== 'const' && text !== 'volatile');
    const isTag = (at: number): boolean => tokens[at - 1]?.text === 'struct';
    const ordinary = new Set(
      declarations
        .flatMap((node) => [...descendants(node, 'variable'), ...descendants(node, 'member')])
        .map(({ last }) => last),
    );
    return tokens.flatMap((token, at) => {
      if (token.text !== name || (!isTag(at) && ordinary.has(token))) return [];
      if (language !== 'c') return [null];
      const next = tokens[at + 1]?.text ?? '';
      if (next === '{') return declarations.some(({ kind }) => kind === 'variable-declaration') ? [null] : aliases;
      return aliases.includes(next) ? [next] : isHarmless(tokens, at) ? [] : [null];
    });
  },
};

/** `T *p`, `struct T;`, `sizeof(T)`, `offsetof(T, a)`, or the name that a typedef declares. */
function isHarmless(tokens: readonly Token[], at: number): boolean {
  const [next, afterNext] = [tokens[at + 1]?.text, tokens[at + 2]?.text];
  if (next === ')') return afterNext !== '{';
  return next === '*' || next === ';' || next === ',';
}

export function mayLoseItsSize(field: Field, context: CodeContext): boolean {
  const members = context.survey(SIZED_MEMBERS, field);
  if (!members.isComplete || members.facts.some((key) => key === UNKNOWN_FIELD || key === fieldKey(field)))
    return false;
  const declaredIn = siteOf(field.at.first).file.path;
  const names = new Set(namesOfOwner(field, context));
  for (const name of names) {
    const { facts, isComplete } = context.survey(TYPE_USES, { name, declaredIn });
    if (!isComplete || facts.includes(null) || names.size > MAX_TYPE_NAMES) return false;
    for (const alias of facts) if (alias !== null) names.add(alias);
  }
  return names.size > 0;
}

/** Its tag and the typedefs beside it; none if it stands inside another declaration, or declares an object. */
function namesOfOwner({ owner }: Field, context: CodeContext): string[] {
  const declarations = context.declarations();
  const isTopLevel = declarations.some((node) => node.kind === 'record-definition' && node.record === owner);
  const hasObject = declarations.some(
    (node) => node.kind === 'variable-declaration' && recordOf(innermostElement(node.variable.type)) === owner,
  );
  const aliases = declarations.flatMap((node) =>
    node.kind === 'typedef' && recordOf(innermostElement(node.type)) === owner ? [node.name] : [],
  );
  return isTopLevel && !hasObject ? [owner.name, ...aliases].filter((name) => name !== '') : [];
}
