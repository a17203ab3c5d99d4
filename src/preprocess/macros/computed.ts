// The values of the built-in macros that depend only on their operand and their place.

import { posix } from 'node:path';
import { wordSet } from '../../source/words.js';
import { spell, type PpToken } from '../lex/pp-token.js';
import type { Expansion } from '../token.js';

const GNU_ATTRIBUTES = wordSet(
  `access alias aligned alloc_align alloc_size always_inline cleanup cold const constructor deprecated destructor error
  fallthrough flatten format format_arg hot malloc may_alias mode no_sanitize no_sanitize_address noinline nonnull
  nonstring noreturn nothrow packed pure returns_nonnull returns_twice section sentinel target unused used vector_size
  visibility warn_unused_result warning weak`,
);

const STANDARD_ATTRIBUTES = wordSet(
  'deprecated fallthrough likely maybe_unused no_unique_address nodiscard noreturn unlikely',
);
const STANDARD_ATTRIBUTE_DATE = 201907;

export function computedValue(use: PpToken, operand: readonly PpToken[], expansion: Expansion): PpToken {
  const { file, start } = expansion.use;
  if (use.text === '__LINE__') return numberToken(use, file.position(start).line, expansion);
  if (use.text.startsWith('__has_')) return numberToken(use, supportFor(use.text, spell(operand)), expansion);
  // How the build spells the folder is unknown, and the bare name is the shortest that it could be.
  return use.replacedBy('string', JSON.stringify(posix.basename(file.path)), expansion);
}

export function numberToken(use: PpToken, value: number, expansion: Expansion): PpToken {
  return use.replacedBy('number', String(value), expansion);
}

function supportFor(question: string, subject: string): number {
  const attribute = subject.replace(/^gnu::/, '').replace(/^__(.*)__$/, '$1');
  switch (question) {
    case '__has_builtin':
      return Number(subject.startsWith('__builtin_'));
    case '__has_attribute':
      return Number(GNU_ATTRIBUTES.has(attribute));
    case '__has_cpp_attribute':
      if (subject.startsWith('gnu::')) return Number(GNU_ATTRIBUTES.has(attribute));
      return STANDARD_ATTRIBUTES.has(attribute) ? STANDARD_ATTRIBUTE_DATE : 0;
    default:
      return 0;
  }
}
