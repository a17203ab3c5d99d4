// An arm that its author calls impossible, by an assertion that this configuration leaves out.
//   default: ASSERT(0);

import { siteOf, type Extent } from '../../preprocess/token.js';
import type { Case, Node } from '../../semantics/tree.js';
import type { BasicBlock } from '../../ir/graph.js';

const FAILING_ASSERTION =
  /^[\s{:]*(?:\/\*.*?\*\/\s*|\/\/[^\n]*\s*)*\w+\s*\(\s*(?:0|false|FALSE|!\s*")\s*(?:&&|[,)]|\w)/s;
const LOOKED_AT = 200;

/** It goes by the text, as the macro may have left no token. */
export function disabledAssertionIn({ exit }: BasicBlock, index: number): Extent | undefined {
  if (exit.kind === 'any') return undefined;
  const arm = exit.kind === 'switch' ? (exit.cases[index] ?? defaultBeside(exit.cases)) : armOf(exit.condition, index);
  if (!arm) return undefined;
  const { file, start } = siteOf(arm.first);
  const text = file.text.slice(start, start + LOOKED_AT).replace(/^(?:default|case[^:]*)/, '');
  const call = FAILING_ASSERTION.exec(text)?.[0];
  return call !== undefined && !callsFunction(arm) ? arm : undefined;
}

function defaultBeside(cases: readonly Case[]): Node | undefined {
  const body = cases[0]?.parent;
  return body?.kind === 'block' ? body.statements.find((label) => label.kind === 'case' && !label.value) : undefined;
}

function armOf({ parent }: Node, index: number): Node | undefined {
  return parent?.kind === 'if' ? [parent.whenTrue, parent.whenFalse][index] : undefined;
}

/** `set_speed(0);` is no assertion. */
function callsFunction(arm: Node): boolean {
  const siblings = arm.kind === 'case' && arm.parent?.kind === 'block' ? arm.parent.statements : undefined;
  const inner = siblings ? siblings[siblings.indexOf(arm as Case) + 1] : arm;
  const first = inner?.kind === 'block' ? inner.statements[0] : inner;
  return first?.kind === 'expression-statement' && !first.first.expansion && !/assert/i.test(first.first.text);
}
