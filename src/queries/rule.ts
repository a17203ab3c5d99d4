// The interface between the engine and a rule.

import type { Question } from '../flow/callees/project.js';
import type { Doubted, Hazard } from '../flow/transfer/hazard.js';
import type { Evidence } from '../objects/evidence.js';
import type { Maker } from '../objects/facts.js';
import type { Extent } from '../preprocess/token.js';
import type { Node, NodeOfKind } from '../semantics/tree.js';
import type { Gap } from '../source/gap.js';
import type { Language, Location, Span } from '../source/source-file.js';
import type { Doubt } from '../verdict/doubts.js';
import type { Level } from '../verdict/verdict.js';
import type { CodeContext } from './context.js';

export type { Doubt, Level };
export type RuleLevel = Level | 'off';

/** Markdown, from which the rule's page, `--explain` and SARIF help are made. */
export interface RuleDocs {
  /** One line, without a full stop. */
  summary: string;
  problem: string;
  /** Whole files: `wrong` gets this rule's finding and no other, and `right` gets none. */
  examples: { language: Language; wrong: string; right: string };
  reason: string;
  /** The five or fewer that users meet most: a sentence, and code that gets `info` at most. */
  exceptions: { when: string; code: string }[];
  /** What its fixes do, and which are unsafe. */
  fix?: string;
  equivalents?: { gcc?: string; clangTidy?: string; cppcheck?: string };
}

/** Tokens that came from a macro's body are shown at the macro's use. */
export type Site = Extent | Span;

export interface Report {
  at: Site;
  /** Where `at` is a call, the argument at fault. Mistakes in two arguments are two findings. */
  argument?: Extent | undefined;
  /** Where the harm happens, if that is a place that a survey tells of. `at` is then its cause in this file. */
  shownAt?: Location;
  message: string;
  /** When it differs from the rule's. */
  level?: Level;
  /** The verdict weighs them, and may lower the finding or keep it silent. */
  doubts?: readonly Doubt[];
  label?: string;
  /** A location is for a place that a summary or a survey tells of. */
  notes?: { at: Site | Location; message: string }[];
  notesAreFlow?: boolean;
  drawing?: string[];
  help?: string;
  /** The engine drops a fix when a macro had a hand in an edited extent. */
  fix?: {
    description: string;
    edits: ({ at: Site; text: string } | { at: Site; movedFrom: Span })[];
    /** The code that makes it right. The engine drops the fix if another configuration may read that otherwise. */
    restsOn?: Extent[];
    /** It changes what the program does, to what was most likely meant. */
    isUnsafe?: boolean;
  };
  /** Names what one edit would mend, such as a callee, so that its sites in one file make one finding. */
  cause?: string | undefined;
  /** Configurations may read one mistake differently. A fallback is dropped if another reading of it is reported. */
  reading?: { of: string; isFallback: boolean };
}

/** What is wrong, if anything, for the caller to give a place. */
export type Complaint = Omit<Report, 'at'> | undefined;

export interface GapReport {
  location: Location;
  message: string;
  notes: { location: Location; message: string }[];
  help?: string;
}

export interface MakerReport extends GapReport {
  doubts?: readonly Doubt[];
  label?: string;
  cause?: string;
  fix?: { description: string; edits: { location: Location; text: string }[]; isUnsafe: true } | undefined;
  /** What makes it another finding when it changes, though its line stays the same. */
  about?: string;
}

export interface RuleContext extends CodeContext {
  report(report: Report): void;
}

/** One traversal feeds all rules, parents before children. */
export type Visitors = {
  readonly [Kind in Node['kind']]?: (node: NodeOfKind<Kind>, context: RuleContext) => void;
} & {
  /** Something that flow analysis found in the current function. */
  readonly hazard?: (hazard: Hazard, context: RuleContext) => void;
  /** What doubts keep silent in the current function. It costs a further analysis. */
  readonly doubted?: (doubted: readonly Doubted[], context: RuleContext) => void;
};

export interface Rule {
  readonly id: string;
  /** rules/index.ts gives it. */
  readonly group?: string;
  /** `off` rules report as warnings unless the user says otherwise. */
  readonly level: RuleLevel;
  readonly docs: RuleDocs;
  readonly cwe: readonly number[];
  /** As `EXP33-C`. */
  readonly cert: readonly string[];
  /** More specific rules: where a finding of one of them overlaps this rule's, only theirs is kept. */
  readonly yieldsTo?: readonly string[] | 'all';
  /** A note of theirs counts too: a wrong size is reported where it is written, with a note on the access. */
  readonly yieldsToNotes?: boolean;
  /** Its errors may come from the sizes of one target alone, so each is tried on a 32-bit target too. */
  readonly dependsOnSizes?: boolean;
  /** Compilers reject what it reports, so a finding under a doubtful choice of macros only refutes that choice. */
  readonly stopsCompiler?: boolean;
  /** Its own questions about callees and the project. */
  readonly asks?: readonly Question[];
  readonly visitors: Visitors;
  /** Given each place in the file that makes an object and leaves fields unset, with what the project does with those. */
  readonly judgeMaker?: (maker: Maker, evidence: () => readonly Evidence[]) => MakerReport[];
  /** Given what all checks of one file have left unread, in source order. */
  readonly judgeGaps?: (gaps: readonly Gap[]) => GapReport[];
}
