// The interface between the engine and a rule.

import type { Hazard } from '../flow/interpret/hazard.js';
import type { FlowQueries } from '../flow/queries.js';
import type { Assumed, Question } from '../flow/question.js';
import type { Extent } from '../preprocess/token.js';
import type { Behaviour } from '../semantics/library/behaviour.js';
import type { Variable } from '../semantics/symbols.js';
import type { Call, Declaration, FunctionDefinition, Node, NodeOfKind, VariableUse } from '../semantics/tree.js';
import type { Language, SourceFile, Span } from '../source/source-file.js';
import type { Target } from '../source/target.js';

export type Level = 'error' | 'warning';
export type RuleLevel = Level | 'off';

/** Markdown, from which the rule's page, `--explain` and SARIF help are made. */
export interface RuleDocs {
  /** One line, without a full stop. */
  summary: string;
  problem: string;
  /** Whole files: `wrong` gets this rule's finding and no other, and `right` gets none. */
  examples: { language: Language; wrong: string; right: string };
  reason: string;
  /** What it leaves alone, with its thresholds, and its known false alarms. */
  exceptions: string[];
  /** What `--fix` does. */
  fix?: string;
  equivalents?: { gcc?: string; clangTidy?: string; cppcheck?: string };
}

/** Tokens that came from a macro's body are shown at the macro's use. */
export type Site = Extent | Span;

export interface Report {
  at: Site;
  message: string;
  /** When it differs from the rule's. */
  level?: Level;
  label?: string;
  notes?: { at: Site; message: string }[];
  notesAreFlow?: boolean;
  drawing?: string[];
  help?: string;
  /** Only edits that keep the meaning. The engine drops a fix when a macro had a hand in an edited extent. */
  fix?: { description: string; edits: { at: Site; text: string }[] };
  /** The finding stands only if the link step answers all of these with yes. */
  provided?: Question[];
}

export interface RuleContext {
  readonly file: SourceFile;
  readonly language: Language;
  readonly target: Target;
  /** The innermost function around the node being visited. */
  readonly function: FunctionDefinition | undefined;
  readonly flow: FlowQueries;
  report(report: Report): void;
  /** Tells the other files something that a `stated` question can ask for. Start it with the rule's id. */
  state(statement: string): void;
  /**
   * What a call does: by the library table, by the body of a wrapper, or, for a function of another file, each
   * likely guess with the questions that would confirm it. Pass those on as the report's `provided`.
   */
  behavioursOf(call: Call): readonly Assumed<Behaviour>[];
  /** Every use of a variable in this file, in source order. */
  usesOf(variable: Variable): readonly VariableUse[];
  /** `usesOf` may miss a use: a skipped `#if` branch or code that did not parse names the variable. */
  mayHaveUnseenUses(variable: Variable): boolean;
  /** The file's top-level declarations. */
  declarations(): readonly Declaration[];
}

/** One traversal feeds all rules, parents before children. */
export type Visitors = {
  readonly [Kind in Node['kind']]?: (node: NodeOfKind<Kind>, context: RuleContext) => void;
} & {
  /** Something that flow analysis found in the current function. */
  readonly hazard?: (hazard: Hazard, context: RuleContext) => void;
};

export interface Rule {
  readonly id: string;
  /** `off` rules report as warnings unless the user says otherwise. */
  readonly level: RuleLevel;
  readonly docs: RuleDocs;
  readonly cwe: readonly number[];
  /** As `EXP33-C`. */
  readonly cert: readonly string[];
  /** More specific rules: where a finding of one of them overlaps this rule's, only theirs is kept. */
  readonly yieldsTo?: readonly string[] | 'all';
  readonly visitors: Visitors;
}
