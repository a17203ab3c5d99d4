// A stretch of one file, with each note under its line.

import type { VNode } from 'preact';
import type { CodeLine, Level, Piece, Remark, Snippet } from '../../html/data.js';
import { runsOf, type Run } from '../../html/runs.js';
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

/** Neighbouring lines that are all folded, or all shown. `above` is the last line of the run before. */
function RunView({ lines, above }: { lines: Run<CodeLine>; above: CodeLine | undefined }): VNode {
  const [{ number, isFolded }] = lines;
  const missing = above ? number - above.number - 1 : 0;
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
  const runs = runsOf(lines, (above, line) => line.number === above.number + 1 && line.isFolded === above.isFolded);
  return (
    <figure class={`snippet ${level}`}>
      <figcaption>{path}</figcaption>
      {runs.map((run, index) => (
        <RunView lines={run} above={runs[index - 1]?.at(-1)} />
      ))}
    </figure>
  );
}
