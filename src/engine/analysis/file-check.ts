// Checks the configurations of one file, each in its best reading, and finds out what each finding depends on.

import { posix } from 'node:path';
import type { UnitFlow } from '../../flow/callees/unit-flow.js';
import { spanOfChunk } from '../../preprocess/configs/touched-chunks.js';
import { siteOf } from '../../preprocess/token.js';
import type { Chunk, Unit } from '../../preprocess/unit.js';
import type { Opener } from '../../project/questions/open-files.js';
import type { Binder } from '../../semantics/model.js';
import { partsToCheck } from '../../semantics/readings.js';
import { memoized } from '../../source/memoized.js';
import type { Span } from '../../source/source-file.js';
import type { Doubt } from '../../verdict/doubts.js';
import { explainSilence, isSilencing } from '../../verdict/verdict.js';
import { sharesLine } from '../facts.js';
import { weighed } from '../weigh.js';
import { FactsBuilder } from './facts-builder.js';
import { RuleSet } from './rule-set.js';
import { Stopwatch } from './stopwatch.js';
import { UnitCheck, type Found, type Setup } from './unit-check.js';

export class FileCheck {
  private readonly flows = new Map<Unit, UnitFlow>();
  private readonly trials = new Map<string, readonly Found[]>();

  constructor(
    private readonly setup: Setup,
    private readonly binder: Binder,
    private readonly opener: Opener,
  ) {}

  run(configurations: readonly UnitFlow[]): void {
    for (const configuration of configurations) this.flows.set(configuration.source, configuration);
    // Before any check, whose questions bind more of each unit and would bring more conflicts to light.
    const parts = configurations.flatMap(({ source: unit, model }) => partsToCheck({ unit, model }, this.binder));
    for (const part of parts) {
      for (const include of part.unit.unresolvedIncludes) this.setup.facts.addUnresolved(include);
      const flow = memoized(this.flows, part.unit, () =>
        this.opener.flowOf(part.unit, part.unit.file.path, part.model),
      );
      for (const found of new UnitCheck(flow, this.setup).run(part.chunks)) this.add(found, part.unit);
    }
  }

  private add(found: Found, unit: Unit): void {
    this.setup.facts.addFinding(found.finding, found.report.reading, () => {
      const { finding, report } = found;
      const { doubts, condition } = report.doubts?.some(isSilencing)
        ? { doubts: [] }
        : this.doubtsOfConfiguration(found, unit);
      const all = [...(report.doubts ?? []), ...doubts];
      const judged = weighed(finding, all, condition);
      if (!judged && finding.location.path === unit.file.path && sharesLine(finding.location, this.setup.why))
        this.setup.facts.addRemark(finding.location, explainSilence(finding.message, all.filter(isSilencing)));
      return judged;
    });
  }

  /** Each costs another reading of the file, so the first that keeps the finding silent ends the search. */
  private doubtsOfConfiguration(found: Found, unit: Unit): { doubts: Doubt[]; condition?: string | undefined } {
    const { span, report, rule } = found;
    const only = (kind: Doubt['kind']): { doubts: Doubt[] } => ({ doubts: [{ kind }] });
    // One pass may take a Windows branch and a branch for Solaris, whose code never gets Windows sizes.
    if (this.isGoneIn(unit.withOwnSizesAt(span), found)) return only('foreign-sizes');
    if (this.isGoneIn(unit.withCompanionsAt(span), found)) return only('companion-macro');
    const showsIn = (other: Unit): boolean => this.againIn(other, found) !== undefined;
    const { condition, isCombination, assumesValue, overridden, reading } = unit.dependenceAt(span, showsIn);
    if (isCombination && report.notesAreFlow) return only('unasked-combination');
    // `#if SIZEOF_LONG == 4` may be the very test that selects a target.
    if (assumesValue && this.isGoneIn(unit.narrowed(), found)) return only('assumed-size');
    if (unit.target.pointer < 8 && this.isGoneIn(unit.narrowed(), found)) return only('unknown-board');
    const header = (reading === unit || showsIn(reading) ? reading : unit).guessBehind((other) =>
      rule.stopsCompiler ? !showsIn(other) : this.isGoneIn(other, found),
    );
    const doubts: Doubt[] = [];
    if (isCombination) doubts.push({ kind: 'rare-combination' });
    if (unit.passesError) doubts.push({ kind: 'passed-error' });
    if (overridden !== undefined) doubts.push({ kind: 'overridden-define', name: overridden });
    // A size that comes from the wrong header makes right code wrong. A path is mostly there with its header alone.
    if (header !== undefined)
      doubts.push({
        kind: report.notesAreFlow ? 'path-of-one-header' : 'guessed-header',
        name: posix.relative(posix.dirname(unit.file.path), header),
      });
    if (doubts.length > 0 && rule.stopsCompiler) return only('does-not-compile');
    if (this.needsWideTarget(found, unit)) doubts.push({ kind: 'wide-target' });
    return { doubts, condition };
  }

  private isGoneIn(other: Unit | undefined, found: Found): boolean {
    return other !== undefined && isReadIn(other, found) && !this.againIn(other, found);
  }

  /** An error must hold on every target that the code may be built for. */
  private needsWideTarget(found: Found, unit: Unit): boolean {
    const { rule, finding } = found;
    const narrowed =
      rule.dependsOnSizes && finding.level === 'error' && unit.target.pointer === 8 ? unit.narrowed() : undefined;
    return (
      narrowed !== undefined && isReadIn(narrowed, found) && this.againIn(narrowed, found)?.finding.level !== 'error'
    );
  }

  /** The same rule's finding at the same place in another reading. */
  private againIn(unit: Unit, { rule, chunk, span }: Found): Found | undefined {
    const found = memoized(this.trials, `${unit.key} ${rule.id} ${spanOfChunk(chunk)?.start}`, () => {
      const chunks = counterpartsIn(unit, chunk);
      if (chunks.length === 0) return [];
      const flow = memoized(this.flows, unit, () => this.opener.flowOf(unit));
      const facts = new FactsBuilder(unit.file.path);
      const setup = { rules: new RuleSet([rule]), facts, stopwatch: new Stopwatch(false, 'walk') };
      return new UnitCheck(flow, setup).run(chunks);
    });
    const isSame = (other: Found): boolean =>
      other.span.file.path === span.file.path && other.span.start === span.start;
    return found.find((other) => isSame(other) && !other.report.doubts?.some(isSilencing));
  }
}

/** The chunks that stand where one of another reading does. */
function counterpartsIn({ ownChunks }: Unit, chunk: Chunk): Chunk[] {
  const place = spanOfChunk(chunk);
  return ownChunks.filter((other) => overlap(spanOfChunk(other), place));
}

function isReadIn(unit: Unit, { chunk, span }: Found): boolean {
  return counterpartsIn(unit, chunk).some(({ tokens }) => tokens.some((token) => overlap(siteOf(token), span)));
}

function overlap(a: Span | undefined, b: Span | undefined): boolean {
  return a !== undefined && a.file.path === b?.file.path && a.start < b.end && b.start < a.end;
}
