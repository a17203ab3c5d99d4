// A stretch of one file, with each note under its line.

import type { VNode } from 'preact';
import type { Level, Piece, Remark, Snippet } from '../../html/data.js';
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

export function SnippetView({ snippet: { path, lines }, level }: { snippet: Snippet; level: Level }): VNode {
  return (
    <figure class={`snippet ${level}`}>
      <figcaption>{path}</figcaption>
      {lines.map(({ number, pieces, remarks }, index) => (
        <>
          {number > (lines[index - 1]?.number ?? number) + 1 && <div class="gap">⋯</div>}
          <div class={remarks ? 'line marked' : 'line'}>
            <span class="number">{number}</span>
            <div class="code">
              {pieces?.map((piece) => <PieceView piece={piece} />) ?? <i class="comment">the file cannot be read</i>}
            </div>
            {remarks?.map((remark) => (
              <RemarkView {...remark} />
            ))}
          </div>
        </>
      ))}
    </figure>
  );
}
