// Finds the macros that a configuration may vary to change the outcome of one #if line.

import { literalValue } from '../macros/condition.js';
import type { Name } from '../lex/lexicon.js';
import type { Macro } from '../macros/macro.js';
import type { Directive } from '../lex/outline.js';
import { closingBracket, type PpToken } from '../lex/pp-token.js';
import type { ScannedFile } from '../lex/scanned-file.js';
import type { Workspace } from '../reuse/workspace.js';

export interface Variable {
  readonly name: Name;
  /** `call`: an unknown function-like macro, or a feature test such as `__has_feature(x)`. */
  readonly use: 'presence' | 'value' | 'call';
  /** The arguments of a call that looks like a test of versions: `GTK_CHECK_VERSION(3, 8, 0)`. */
  readonly versions?: readonly (readonly bigint[])[];
}

const MAX_VARIABLES = 16;
const MAX_MACROS_FOLLOWED = 32;
const COMPARISONS: ReadonlySet<string> = new Set(['==', '!=', '<', '>', '<=', '>=']);
const WORDS: ReadonlySet<string> = new Set(['defined', 'true', 'false', 'and', 'or', 'not']);

/** Reads the macros as they stand now. `fixedNames` are never varied. `lookedUp` are those that expanding it meets. */
export function variablesOf(
  file: ScannedFile,
  branch: Directive,
  workspace: Workspace,
  fixedNames: ReadonlySet<string>,
  lookedUp: readonly Name[],
): Variable[] {
  const operand = branch.kind === 'else' ? [] : file.operandOf(branch);
  const variables = new Map<Name, Variable>();
  const followed = new Set<Macro>();
  const written = new Set<Name | undefined>();

  const add = (name: Name, use: Variable['use']): void => {
    const isNew = use === 'value' || !variables.has(name);
    if (isNew && !fixedNames.has(name.text) && mayVary(name.macro, use, workspace)) variables.set(name, { name, use });
  };

  const search = (tokens: readonly PpToken[], parameterAt: readonly number[]): void => {
    for (const { name } of tokens) written.add(name);
    for (let index = 0; index < tokens.length; index++) {
      const name = tokens[index]?.name;
      if (!name || WORDS.has(name.text) || (parameterAt[index] ?? -1) >= 0) continue;
      if (tokens[index - 1]?.text === '##' || tokens[index + 1]?.text === '##') continue;
      const { macro } = name;
      if (branch.keyword.endsWith('def') || isOperandOfDefined(tokens, index)) {
        add(name, 'presence');
      } else if (macro && isDerived(macro, workspace)) {
        if (followed.has(macro) || followed.size >= MAX_MACROS_FOLLOWED || isComparedWith(tokens, index)) continue;
        followed.add(macro);
        const body = macro.bodyIn(workspace.lexicon);
        // The arguments come first: in `IS_ENABLED(CONFIG_X)` it is they that are meant to vary.
        const close = tokens[index + 1]?.text === '(' ? closingBracket(tokens, index + 1) : index;
        for (const argument of tokens.slice(index + 1, close)) {
          if (argument.name && parameterAt.length === 0 && !argument.name.macro) add(argument.name, 'value');
        }
        search(body.tokens, body.parameterAt);
      } else if (tokens[index + 1]?.text === '(') {
        add(name, 'call');
        const close = closingBracket(tokens, index + 1);
        const version = tokens
          .slice(index + 2, close)
          .flatMap((token) => (token.text === ',' ? [] : literalValue(token)));
        const known = variables.get(name);
        if (known && version.length > 1 && version.every((part) => part !== undefined))
          variables.set(name, { ...known, versions: [...(known.versions ?? []), version] });
        index = close;
      } else if (!isComparedWith(tokens, index) || (!macro && isEquality(tokens[index - 1]))) {
        add(name, 'value');
      }
    }
  };

  search(branch.keyword.endsWith('def') ? operand.slice(0, 1) : operand, []);
  // `OPTION(TRACE)` may paste the name `OPTION_TRACE`.
  const pastes = [...followed].some((macro) =>
    macro.bodyIn(workspace.lexicon).tokens.some(({ text }) => text === '##'),
  );
  for (const name of pastes ? lookedUp : []) {
    if (!written.has(name) && !(name.macro && isDerived(name.macro, workspace))) add(name, 'value');
  }
  return [...variables.values()].slice(0, MAX_VARIABLES);
}

function isOperandOfDefined(tokens: readonly PpToken[], index: number): boolean {
  return tokens[index - (tokens[index - 1]?.text === '(' ? 2 : 1)]?.text === 'defined';
}

function isEquality(token: PpToken | undefined): boolean {
  return token?.text === '==' || token?.text === '!=';
}

/** In `MODE == MODE_FAST` the second name is a constant. If it is known, varying it would make two modes equal. */
function isComparedWith(tokens: readonly PpToken[], index: number): boolean {
  return COMPARISONS.has(tokens[index - 1]?.text ?? '') && tokens[index - 2]?.kind === 'identifier';
}

/**
 * Computed from other macros, which are varied instead, so that all stay in agreement:
 *     #define HAVE_NETWORK (HAVE_IPV4 || HAVE_IPV6)
 */
function isDerived(macro: Macro, { lexicon }: Workspace): boolean {
  if (macro.kind !== 'project') return false;
  const { parameterCount, tokens } = macro.bodyIn(lexicon);
  const content = tokens.filter(({ text }) => text !== '(' && text !== ')');
  return parameterCount !== undefined || (content.length > 1 && content.some(({ kind }) => kind === 'identifier'));
}

function mayVary(macro: Macro | undefined, use: Variable['use'], { lexicon }: Workspace): boolean {
  if (!macro || macro.kind === 'platform') return true;
  if (macro.kind === 'computed') return use === 'call';
  return (macro.kind === 'project' || macro.kind === 'default') && macro.bodyIn(lexicon).parameterCount === undefined;
}
