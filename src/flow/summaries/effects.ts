// Picks the effects on caller memory that a call has. It is a game on the graph: we steer the loop tests and the null
// checks, an opponent steers the other branches, and we must reach the effect. If we can only by also steering
// branches that the caller has no say in, the effect is guarded.

import { testOf, zeroTestOf, type BasicBlock, type Exit } from '../../ir/graph.js';
import { locationAt } from '../../preprocess/token.js';
import { isParameter } from '../../semantics/shapes.js';
import { describeExpression } from '../../semantics/source-text.js';
import type { Expression, Node } from '../../semantics/tree.js';
import { isCharacter, pointeeOf } from '../../semantics/type-queries.js';
import { descendants, enclosing, someNode } from '../../semantics/walk.js';
import { memoized } from '../../source/memoized.js';
import type { Location } from '../../source/source-file.js';
import { effectKey, type Effect, type Guard } from '../callees/summary.js';
import { ANY_INDEX } from '../domain/access-path.js';
import type { Cell } from '../domain/cell.js';
import type { BlockFacts, Dataflow } from '../solve/dataflow.js';
import { LiveGraph } from '../solve/live-graph.js';
import type { SeenEffect } from '../transfer/machine.js';
import { mayBeSetInSkippedCode } from '../transfer/skipped-code.js';
import { Dependence } from './dependence.js';
import { holdsSoughtCharacter, isBeyondText, isCallersChoice, isInSearchLoop } from './guards.js';

enum Verdict {
  /** The function never returns from here. */
  Void,
  Reached,
  Avoided,
}

const MAX_EFFECTS = 32;

/** A game is played for this many blocks, from the first. */
const MAX_BLOCKS_TRIED = 48;

type Steering = (condition: Expression) => boolean;

export function effectsOf(flow: Dataflow): Effect[] {
  const effects = new Map<string, Effect>();
  const judge = new EffectJudge(flow);
  let tried = 0;
  for (const facts of flow.facts) {
    const open = facts?.seen.effects.filter((effect) => {
      const known = effects.get(effectKey(effect));
      return known ? known.guard !== undefined : effects.size < MAX_EFFECTS;
    });
    if (!facts || !open?.length) continue;
    if (tried++ >= MAX_BLOCKS_TRIED) break;
    const isReached = isUnavoidable(flow, facts.block.order);
    for (const effect of open) {
      const judged = judge.judged(effect, facts.block.order, isReached);
      if (judged && !(judged.guard && effects.has(effectKey(effect)))) effects.set(effectKey(effect), judged);
    }
  }
  return [...effects.values()];
}

class EffectJudge {
  private liveGraph: LiveGraph | undefined;
  private constants: ReadonlyMap<Node, Cell> | undefined;
  private dependence: Dependence | undefined;
  private readonly verdicts = new Map<Expression, Map<string, boolean>>();

  constructor(private readonly flow: Dataflow) {}

  judged({ uncertain, ...effect }: SeenEffect, order: number, isReached: boolean): Effect | undefined {
    const { definition, depth, caller } = this.flow.machine;
    const callContext = caller?.context;
    const parameter = definition.parameters[effect.parameter];
    if (mayBeSetInSkippedCode(definition, parameter?.name ?? 'this', effect.path)) return undefined;
    if (uncertain && !(this.liveGraph ??= new LiveGraph(this.flow)).isOnlyWrittenAfter(uncertain, order))
      return undefined;
    if (effect.kind === 'reads' && this.followsOpenCount(effect)) return undefined;
    const portable = (guard = effect.guard): Effect => ({ ...effect, site: locationAt(effect.site), guard });
    const holdsSought = (): boolean =>
      holdsSoughtCharacter(definition, callContext?.arguments[effect.parameter]?.text, callContext);
    if (isReached)
      return effect.kind === 'modifies' && 'kind' in effect.site && isInSearchLoop(effect.site) && !holdsSought()
        ? undefined
        : portable();
    if (effect.kind === 'modifies') {
      const isText = parameter && effect.path.length === 0 && isCharacter(pointeeOf(parameter.type) ?? parameter.type);
      const own = isText && this.steering(`text ${effect.parameter}`, (node) => isBeyondText(node, parameter));
      return own && holdsSought() && isUnavoidable(this.flow, order, own) ? portable() : undefined;
    }
    if (effect.kind === 'frees' || depth === 0) return undefined;
    const free = this.steering(
      `read ${effect.parameter}`,
      (node, condition) => !this.isDecided(node) && isCallersChoice(node, parameter, condition),
    );
    return isUnavoidable(this.flow, order, free) ? portable(effect.guard ?? guardOf(this.flow, order)) : undefined;
  }

  /** `for (i = 0; i < table->count; i++) use(table->rows[i]);`: the count in the caller's memory says how many are set. */
  private followsOpenCount({ path, site }: Effect<Node | Location>): boolean {
    const bound = path.includes(ANY_INDEX) && 'kind' in site ? enclosing(site, 'loop')?.condition : undefined;
    const isOpenCount = (node: Node): boolean =>
      isParameter(node) && node.parent?.kind === 'dereference' && !this.isDecided(node);
    if (bound?.kind !== 'binary' || bound.operator !== '<' || this.isDecided(bound.right)) return false;
    return (this.dependence ??= new Dependence(this.flow.machine.definition)).some(bound.right, isOpenCount);
  }

  /** It is a parameter, or leads to a field, that is known not to be zero, as a mask that a loop takes apart. */
  private isDecided(node: Node): boolean {
    this.constants ??= new Map(this.flow.facts.flatMap((facts) => facts?.seen.values ?? []));
    let value = node;
    while (value.parent?.kind === 'dereference' || value.parent?.kind === 'member') value = value.parent;
    return (this.constants.get(value)?.constant ?? 0n) !== 0n;
  }

  /** Steers the conditions that depend on nothing that passes the test. */
  private steering(name: string, test: (node: Node, condition: Expression) => boolean): Steering {
    const dependence = (this.dependence ??= new Dependence(this.flow.machine.definition));
    return (condition) => {
      const verdicts = memoized(this.verdicts, condition, () => new Map<string, boolean>());
      return memoized(verdicts, name, () => !dependence.some(condition, (node) => test(node, condition)));
    };
  }
}

/** The last open branch before the block. */
function guardOf({ facts, machine }: Dataflow, order: number): Guard {
  const exit = facts
    .slice(0, order)
    .findLast((known) => known && known.taken.length > 1 && known.block.exit.kind !== 'any')?.block.exit;
  const test = exit && testOf(exit);
  const fields = test ? descendants(test, 'member').map(({ name }) => name) : [];
  return { ...locationAt(test ?? machine.definition), fields };
}

function isUnavoidable({ facts }: Dataflow, goal: number, own?: Steering): boolean {
  if (goal === 0) return true;
  const verdicts = new Uint8Array(facts.length);
  verdicts[facts.length - 1] = Verdict.Avoided;
  for (let order = facts.length - 2; order >= 0; order--) {
    const known = facts[order];
    if (known) verdicts[order] = order === goal ? Verdict.Reached : verdictOf(known, verdicts, own);
  }
  return verdicts[0] === Verdict.Reached;
}

function verdictOf({ block, taken, seen }: BlockFacts, verdicts: Uint8Array, own: Steering | undefined): Verdict {
  let canReach = false;
  let canAvoid = false;
  for (const index of taken) {
    const next = block.successors[index];
    if (
      !next ||
      index === seen.nullSuccessor ||
      refusesArguments(block, next) ||
      (own && taken.length > 1 && index === successorForZero(block.exit))
    )
      continue;
    const verdict = next.order <= block.order ? Verdict.Avoided : verdicts[next.order];
    canReach ||= verdict === Verdict.Reached;
    canAvoid ||= verdict === Verdict.Avoided;
  }
  const { exit } = block;
  const isOurs =
    exit.kind === 'branch' ? exit.isLoopTest || own?.(exit.condition) : exit.kind === 'switch' && own?.(exit.subject);
  if (canReach && (isOurs || !canAvoid)) return Verdict.Reached;
  return canAvoid ? Verdict.Avoided : Verdict.Void;
}

/**
 * `if (version != OURS) return -1;` turns down a call that nobody means to make. A test of a field is another
 * matter: it may be what says that the other fields are set.
 */
function refusesArguments({ exit }: BasicBlock, next: BasicBlock): boolean {
  const action = next.actions[0];
  const value = action?.kind === 'return' ? action.node.value : undefined;
  if (exit.kind !== 'branch' || !value || ((value.constant ?? 0n) >= 0n && !/INVAL/.test(describeExpression(value))))
    return false;
  return !someNode(exit.condition, ({ kind }) => kind === 'member' || kind === 'call');
}

/** The successor taken by `if (size == 0)` and the like, when a number or a pointer that the caller gave is zero. */
function successorForZero(exit: Exit): number {
  const test = zeroTestOf(exit);
  if (!isParameter(test?.subject) || !['integer', 'pointer'].includes(test.subject.type.kind)) return -1;
  return ['==', '<='].includes(test.operator) ? 0 : ['!=', '>'].includes(test.operator) ? 1 : -1;
}
