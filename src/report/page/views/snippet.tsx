// A stretch of one file, with each note under its line.

import type { VNode } from 'preact';
import type { CodeLine, Level, Piece, Remark, Snippet } from '../../html/data.js';
import { Code, Prose } from './text.js';

function PieceView({ piece }: { piece: Piece }): VNode {
  if (typeof piece === 'string') return <Code text={piece} />;
  const [text, styles] = piece;
  return <span class={styles}>{text}</span>;
}

function RemarkView({ message, step, isPrimary }: Remark): VNode | null {
  if (!message && !step) return null;
  return (
    <p class={isPrimary ? 'remark primary' : 'remark'}>
      {step && <span class="step">{step}</span>}{' '}
      <span>
        <Prose text={message || 'here'} />
      </span>
    </p>
  );
}

function LineView({ number, pieces, remarks }: CodeLine): VNode {
  return (
    <div class={remarks ? 'line marked' : 'line'}>
      <span class="number">{number}</span>
      <div class="code">
        {pieces?.map((piece) => <PieceView piece={piece} />) ?? <i class="comment">the file cannot be read</i>}
      </div>
      {remarks?.map((remark) => (
        <RemarkView {...remark} />
      ))}
    </div>
  );
}

/** Neighbouring lines that are all folded, or all shown. */
interface Run {
  lines: CodeLine[];
  isFolded?: boolean;
  /** How many lines before it the report lacks. */
  missing: number;
}

function runsOf(lines: readonly CodeLine[]): Run[] {
  const runs: Run[] = [];
  for (const [index, line] of lines.entries()) {
    const run = runs.at(-1);
    const missing = line.number - (lines[index - 1]?.number ?? line.number - 1) - 1;
    if (run && missing === 0 && run.isFolded === line.isFolded) run.lines.push(line);
    else runs.push({ lines: [line], isFolded: line.isFolded, missing });
  }
  return runs;
}

function RunView({ lines, isFolded, missing }: Run): VNode {
  const code = lines.map((line) => <LineView {...line} />);
  if (!isFolded)
    return (
      <>
        {missing > 0 && <div class="gap">⋯ {missing} lines not shown</div>}
        {code}
      </>
    );
  return (
    <details>
      <summary class="gap">{lines.length} lines between</summary>
      {code}
    </details>
  );
}

export function SnippetView({ snippet: { path, lines }, level }: { snippet: Snippet; level: Level }): VNode {
  return (
    <figure class={`snippet ${level}`}>
      <figcaption>{path}</figcaption>
      {runsOf(lines).map((run) => (
        <RunView {...run} />
      ))}
    </figure>
  );
}
