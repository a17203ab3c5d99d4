import { TextDocument } from 'vscode-languageserver-textdocument';
import { onTestFinished } from 'vitest';
import { EditorClient } from '../../bench/editor-client.js';
import { cleanEnvironment, cliPath } from '../support/cli.js';

export const HEADER = 'struct point { int x, y; };\nvoid fill(struct point *p);\n';
export const CALLEE = '#include "point.h"\nvoid fill(struct point *p) {\n  p->x = 0;\n}\n';
export const MENDED_CALLEE = CALLEE.replace('p->x', 'p->y = p->x');
/** Reads on line 5 what `CALLEE` leaves unwritten. */
export const CALLER = '#include "point.h"\nint f(void) {\n  struct point p;\n  fill(&p);\n  return p.y;\n}\n';
export const POINTS = { 'point.h': HEADER, 'point.c': CALLEE, 'main.c': CALLER };

export function startEditor(folders: string[], ...flags: string[]) {
  const editor = new EditorClient(process.execPath, [cliPath(), '--lsp', ...flags], { env: cleanEnvironment() });
  onTestFinished(() => void editor.child.kill());
  return editor.initialize(folders);
}

export const codes = (diagnostics) => diagnostics.map(({ code }) => code);
export const none = (diagnostics) => diagnostics.length === 0;
export const some = (diagnostics) => diagnostics.length > 0;

export const lineRange = (line: number) => ({
  start: { line: line - 1, character: 0 },
  end: { line: line - 1, character: 0 },
});

export function applied(text: string, { edit }) {
  return TextDocument.applyEdits(TextDocument.create('', 'c', 0, text), Object.values<any>(edit.changes).flat());
}
