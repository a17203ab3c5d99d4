// Gathers what the configurations of one file yield, each thing once.

import type { ObjectGatherer } from '../../objects/gather.js';
import { siteOf, type Extent } from '../../preprocess/token.js';
import type { Unit, UnresolvedInclude } from '../../preprocess/unit.js';
import type { Report } from '../../queries/rule.js';
import type { Gap } from '../../source/gap.js';
import type { Limit } from '../../source/limit.js';
import { memoized } from '../../source/memoized.js';
import { locationOf, SourceError, type Location } from '../../source/source-file.js';
import type { FileFacts, MissingHeader, Problem, Remark } from '../facts.js';
import type { Finding } from '../finding.js';
import type { TentativeGap } from './parse-gaps.js';
import { costsOf } from './unseen-uses.js';

export class FactsBuilder {
  readonly failedRules = new Set<string>();
  private readonly findings = new Map<string, { finding: Finding; fallbackFor: string }>();
  private missingHeaders: MissingHeader[] | undefined;
  private readonly settled = new Set<string>();
  private readonly analyzed = new Set<string>();
  /** The configurations that checked a function or a declaration. */
  private readonly checked = new Map<string, Unit[]>();
  private readonly gaps = new Map<string, Gap>();
  private readonly tentativeGaps: TentativeGap[] = [];
  private readonly includes = new Map<number, FileFacts['unresolvedIncludes'][number]>();
  private readonly limits = new Map<string, Limit>();
  private readonly remarks = new Map<string, Remark>();
  private readonly problems = new Map<string, Problem>();

  constructor(
    private readonly path: string,
    /** Absent where nothing will judge them. */
    readonly objects?: ObjectGatherer,
  ) {}

  /** The first configuration to find something tells of it. Only then is it worth the work to `complete` or drop it. */
  addFinding(draft: Finding, reading: Report['reading'], complete: () => Finding | undefined): void {
    const { rule, argument: location = draft.location, message } = draft;
    const key = `${rule} ${location.path} ${location.line} ${location.column} ${message}`;
    if (reading && !reading.isFallback) this.settled.add(`${rule} ${reading.of}`);
    const finding = this.findings.has(key) ? undefined : complete();
    if (finding) this.findings.set(key, { finding, fallbackFor: reading?.isFallback ? `${rule} ${reading.of}` : '' });
  }

  addRemark(location: Location, message: string, isDump = false): void {
    this.remarks.set(`${location.line} ${location.column} ${message}`, { location, message, isDump });
  }

  addChecked(head: Extent, unit: Unit, isFunction: boolean): void {
    const key = keyOf(head);
    if (isFunction && siteOf(head.last).file.path === this.path) this.analyzed.add(key);
    memoized(this.checked, key, () => []).push(unit);
  }

  addGap(gap: Gap): void {
    const key = `${gap.kind} ${gap.name} ${gap.location.line} ${gap.location.column}`;
    if (gap.location.path === this.path && !this.gaps.has(key)) this.gaps.set(key, gap);
  }

  addTentativeGap(gap: TentativeGap): void {
    this.tentativeGaps.push(gap);
  }

  /** Only the default configuration counts. */
  addUnseen(headers: ReadonlySet<string>, names: readonly string[]): void {
    this.missingHeaders ??= costsOf(headers, names);
  }

  addUnresolved({ name, span }: UnresolvedInclude): void {
    this.includes.set(span.start, { name, location: locationOf(span) });
  }

  /** A cap that may have hidden a finding. The summary counts it, and `--verbose` names it. */
  addLimit(kind: Limit['kind'], location: Location, detail: string): void {
    const key = `${kind} ${location.path} ${location.line} ${location.column}`;
    if (!this.limits.has(key)) this.limits.set(key, { kind, location, detail });
  }

  /** A fault of the file's or of a header's, or a fault of ours. */
  fail(error: unknown, where = 'the analysis'): void {
    const cause = error instanceof Error ? error.message : String(error);
    const problem =
      error instanceof SourceError
        ? { path: error.path, message: cause }
        : { path: this.path, message: `${where} failed (${cause}); please report this as a bug` };
    this.addProblem(problem);
  }

  addProblem(problem: Problem): void {
    this.problems.set(`${problem.path} ${problem.message}`, problem);
  }

  finish(): FileFacts {
    const { path } = this;
    for (const { gap, head, fault } of this.tentativeGaps) {
      // One configuration may make a macro of the very name that another defines as a function.
      const checkers = this.checked.get(keyOf(head)) ?? this.checked.get(` ${siteOf(head.last).start}`);
      if (!checkers?.some((unit) => unit.takes(fault))) this.addGap(gap);
    }
    const objects = this.objects?.finish();
    return {
      path,
      ...(objects && { objects: [objects] }),
      findings: [...this.findings.values()]
        .filter(({ finding, fallbackFor }) => !this.failedRules.has(finding.rule) && !this.settled.has(fallbackFor))
        .map(({ finding }) => finding),
      functionsAnalyzed: this.analyzed.size,
      gaps: [...this.gaps.values()],
      unresolvedIncludes: [...this.includes.values()],
      ...(this.missingHeaders?.length && { missingHeaders: this.missingHeaders }),
      limits: [...this.limits.values()],
      ...(this.remarks.size > 0 && { remarks: [...this.remarks.values()] }),
      problems: [...this.problems.values()],
    };
  }
}

/** One macro use may define several functions. */
function keyOf({ last }: Extent): string {
  return `${last.expansion?.use.start ?? ''} ${last.start}`;
}
