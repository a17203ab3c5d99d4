// Holds back new findings while code is half typed, since they may be about what the parser made of it.

import type { FileFacts } from '../../engine/facts.js';
import type { ReportedFinding } from '../../engine/settings.js';
import { codeOf, leavesLineOpen, looseEndsOf } from './half-typed.js';
import type { Linted, Session } from './session.js';

/** How a buffer stood at its last check. */
interface Draft {
  code: string;
  isHalfTyped: boolean;
  /** The functions and declarations that could not be parsed, when it was last whole. */
  unparsed: number;
  /** The fingerprints of the findings that may be shown meanwhile. */
  shown: ReadonlySet<string>;
}

export class Drafts {
  private readonly drafts = new Map<string, Draft>();

  keepOnly(open: ReadonlySet<string>): void {
    for (const path of this.drafts.keys()) if (!open.has(path)) this.drafts.delete(path);
  }

  isHalfTyped(path: string): boolean {
    return this.drafts.get(path)?.isHalfTyped ?? false;
  }

  findingsToShow({ facts, findings }: Linted, { reader, project }: Session): ReportedFinding[] {
    const { path } = facts;
    if (facts.problems.length > 0) {
      this.drafts.delete(path);
      return findings;
    }
    const last = this.drafts.get(path);
    const [code, unparsed] = [codeOf(reader.read(path).text), unparsedIn(facts)];
    const isHalfTyped =
      last !== undefined && seemsHalfTyped(code, unparsed, last, codeOf(reader.saved(path)?.text ?? ''));
    const readsHalfTyped = [...this.drafts].some(
      ([other, draft]) => other !== path && draft.isHalfTyped && project.dependsOn(path, other),
    );
    if (last && (isHalfTyped || readsHalfTyped)) {
      this.drafts.set(path, { ...last, code, isHalfTyped });
      return findings.filter(({ fingerprint }) => last.shown.has(fingerprint));
    }
    const shown = new Set(findings.map(({ fingerprint }) => fingerprint));
    this.drafts.set(path, { code, isHalfTyped, unparsed, shown });
    return findings;
  }
}

/** Against earlier states, since `#if` branches and macros may keep good code from pairing up or being parsed. */
function seemsHalfTyped(code: string, unparsed: number, last: Draft, saved: string): boolean {
  if (code === saved) return false;
  if (code === last.code) return last.isHalfTyped;
  return unparsed > last.unparsed || looseEndsOf(code) > looseEndsOf(saved) || leavesLineOpen(last.code, code);
}

function unparsedIn({ gaps }: FileFacts): number {
  return gaps.filter(({ kind }) => ['function', 'table', 'declaration'].includes(kind)).length;
}
