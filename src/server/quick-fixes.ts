// The quick fixes of a finding: the rule's own, and a comment that suppresses it.

import type { CodeAction, TextEdit } from 'vscode-languageserver';
import type { Finding, Fix } from '../engine/finding.js';
import { UNUSED_SUPPRESSION } from '../engine/settings.js';
import { commentsAndLiterals } from '../source/comments.js';
import type { SourceFile } from '../source/source-file.js';
import { diagnosticOf, type UriOf } from './diagnostics.js';
import { rangeOf } from './documents.js';

export function quickFixesOf(finding: Finding, file: SourceFile, uriOf: UriOf): CodeAction[] {
  const { rule, fix } = finding;
  const common = { kind: 'quickfix', diagnostics: [diagnosticOf(finding, uriOf)] };
  const actions: CodeAction[] = [];
  if (fix) {
    const title =
      fix.description.replace(/^[a-z]/, (letter) => letter.toUpperCase()) + (fix.isUnsafe ? ' (unsafe)' : '');
    actions.push({ ...common, title, isPreferred: !fix.isUnsafe, edit: { changes: changesOf(fix, uriOf) } });
  }
  if (rule !== UNUSED_SUPPRESSION) {
    const changes = { [uriOf(file.path)]: [suppressionOf(finding, file)] };
    actions.push({ ...common, title: `Suppress ${rule} on this line`, edit: { changes } });
  }
  return actions;
}

function changesOf({ edits }: Fix, uriOf: UriOf): Record<string, TextEdit[]> {
  const changes: Record<string, TextEdit[]> = {};
  for (const { location, text } of edits)
    (changes[uriOf(location.path)] ??= []).push({ range: rangeOf(location), newText: text });
  return changes;
}

/** A block comment, which every C standard has. */
function suppressionOf({ rule, location }: Finding, file: SourceFile): TextEdit {
  const insertion = (character: number, newText: string): TextEdit => {
    const position = { line: location.line - 1, character };
    return { range: { start: position, end: position }, newText };
  };
  if (!takesLineAbove(file, location.line)) {
    return insertion(location.column - 1, ` /* cinit-lint-disable-line ${rule} */ `);
  }
  const indent = /^[ \t]*/.exec(file.lineText(location.line))?.[0] ?? '';
  const lineEnd = /\r\n?|\n/.exec(file.text)?.[0] ?? '\n';
  return insertion(
    Number(file.lineText(location.line).startsWith('\ufeff')),
    `${indent}/* cinit-lint-disable-next-line ${rule} */${lineEnd}`,
  );
}

/** A new line would end a macro, fall inside a comment or a raw string, or take the place that another comment means. */
function takesLineAbove(file: SourceFile, line: number): boolean {
  if (line > 1 && /\\\s*$|NOLINTNEXTLINE/.test(file.lineText(line - 1))) return false;
  const offset = file.offset({ line, column: 1 });
  return ![...commentsAndLiterals(file.text)].some(({ start, end }) => start < offset && offset < end);
}
