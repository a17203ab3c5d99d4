// What the jumps that a graph does not show can change: only what lies behind their landing, and only the variables
// that their code may write.

import { blocksFrom, testOf, type BasicBlock, type Graph, type HiddenJump } from '../../ir/graph.js';
import { mayBeModified } from '../../semantics/modification.js';
import { placeAddressedBy, storeTo } from '../../semantics/shapes.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Expression, FunctionDefinition, Node } from '../../semantics/tree.js';
import { isScalar } from '../../semantics/type-queries.js';
import { usesIn } from '../../semantics/uses.js';
import { someNode, withoutCasts } from '../../semantics/walk.js';
import { Attached } from '../../source/attached.js';
import { memoized } from '../../source/memoized.js';
import { isIndex, type Step } from '../domain/access-path.js';
import { isAboutContent, type Suspicion } from '../transfer/hazard.js';

const behindLanding = new Attached<HiddenJump, ReadonlySet<BasicBlock>>();

/** A hidden jump may mend what the suspicion rests on, or rule out its path. */
export function isDoubtedByJump(
  graph: Graph,
  definition: FunctionDefinition,
  block: BasicBlock,
  suspicion: Suspicion,
): boolean {
  const { kind, place, isCertain } = suspicion;
  const { variable } = place.region;
  if (isCertain && !isAboutContent(kind))
    return jumpsBefore(graph, block).some((jump) => mayRepoint(jump, definition, suspicion));
  return jumpsBefore(graph, block).some((jump) => {
    if (!jump.mayRun) return !isCertain;
    if (!variable || !isAboutContent(kind) || mayChange(jump, definition, variable, place.path)) return true;
    const tests = isCertain ? [] : graph.blocks.flatMap(({ exit }) => testOf(exit) ?? []);
    return tests.some((test) => mayChangeValue(jump, definition, test));
  });
}

export function isValueDoubtedByJump(
  graph: Graph,
  definition: FunctionDefinition,
  block: BasicBlock,
  value: Expression,
): boolean {
  return jumpsBefore(graph, block).some((jump) => mayChangeValue(jump, definition, value));
}

/** The jump's code gives a variable of the site a value that may be written, or freed. */
function mayRepoint({ mayRun }: HiddenJump, definition: FunctionDefinition, { kind, site }: Suspicion): boolean {
  if (!mayRun || (kind !== 'literal-write' && kind !== 'non-heap-free')) return false;
  const mends = (use: Expression): boolean => {
    const { part } = partUsedBy(use);
    const store = storeTo(part);
    if (!store || store.operator || part.type.kind !== 'pointer') return false;
    const value = withoutCasts(store.value);
    return mayRun(use) && (kind === 'literal-write' ? value.kind !== 'string' : !placeAddressedBy(value));
  };
  return someNode(site, (node) => node.kind === 'variable' && usesIn(definition).of(node.variable).some(mends));
}

function jumpsBefore({ hiddenJumps }: Graph, block: BasicBlock): HiddenJump[] {
  return hiddenJumps.filter(
    (jump) => !jump.landing || memoized(behindLanding, jump, () => blocksFrom(jump.landing)).has(block),
  );
}

function mayChangeValue(jump: HiddenJump, definition: FunctionDefinition, value: Node): boolean {
  return someNode(value, (node) => node.kind === 'variable' && mayChange(jump, definition, node.variable, []));
}

function mayChange(
  { mayRun }: HiddenJump,
  definition: FunctionDefinition,
  variable: Variable,
  path: readonly Step[],
): boolean {
  if (!mayRun) return false;
  const uses = usesIn(definition);
  const declaration = uses.declarations.get(variable);
  if (declaration?.initializer && mayRun(declaration) && !isConstant(declaration.initializer)) return true;
  const [field] = path.filter((step) => typeof step === 'string').filter((step) => !isIndex(step));
  return uses.of(variable).some((use) => {
    const { part, name } = partUsedBy(use);
    const { parent } = part;
    const isStore = parent?.kind === 'update' || storeTo(part);
    // Once its address is out, any code may write it.
    if (!isStore) return mayBeModified(part) || (!isScalar(part.type) && parent?.kind !== 'sizeof');
    const isOtherField = field !== undefined && name !== undefined && name !== field && !holdsUnion(variable);
    return mayRun(use) && !isOtherField;
  });
}

function isConstant(initializer: Node): boolean {
  return !someNode(initializer, ({ kind }) => kind === 'variable');
}

function holdsUnion({ type }: Variable): boolean {
  return type.kind !== 'record' || type.record.keyword === 'union';
}

/** The `s.a[1]` around `s`, and the name of its first member. */
function partUsedBy(use: Expression): { part: Expression; name: string | undefined } {
  let [part, name]: [Expression, string | undefined] = [use, undefined];
  for (let { parent } = part; ; { parent } = part) {
    if (parent?.kind === 'member') name ??= parent.name;
    else if (parent?.kind !== 'index' || parent.base !== part || part.type.kind !== 'array') return { part, name };
    part = parent;
  }
}
