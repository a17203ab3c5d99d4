// One finding in full: its code with the steps, its picture, and what to do.

import type { ComponentChildren, VNode } from 'preact';
import type { LineChange, PageFinding, PageRule } from '../../html/data.js';
import { BytesView } from './bytes.js';
import { CopyButton } from './copy-button.js';
import { SnippetView } from './snippet.js';
import { Code, Prose } from './text.js';

interface Props {
  finding: PageFinding;
  rule: PageRule | undefined;
  ruleLink: string;
}

function Change({ path, line, before, after }: LineChange): VNode {
  return (
    <figure class="change">
      <figcaption>
        {path}:{line}
      </figcaption>
      {before.map((text) => (
        <del>
          <Code text={text} />
        </del>
      ))}
      {after.map((text) => (
        <ins>
          <Code text={text} />
        </ins>
      ))}
    </figure>
  );
}

function Entry({ term, children }: { term: string; children: ComponentChildren }): VNode {
  return (
    <>
      <dt>{term}</dt>
      <dd>{children}</dd>
    </>
  );
}

function Advice({ finding: { condition, help, fix, rule: id }, rule, ruleLink }: Props): VNode {
  const suppression = `/* cinit-lint-disable-next-line ${id} -- REASON */`;
  return (
    <dl class="advice">
      {condition && (
        <Entry term="Compiled when">
          <code>{condition}</code>
        </Entry>
      )}
      {help && (
        <Entry term="Help">
          <Prose text={help} />
        </Entry>
      )}
      {fix && (
        <Entry term={fix.isUnsafe ? 'With --fix --unsafe-fixes' : 'With --fix'}>
          <Prose text={fix.description} />
          {fix.changes.map((change) => (
            <Change {...change} />
          ))}
        </Entry>
      )}
      {rule && (
        <Entry term="Rule">
          <Prose text={rule.summary} />. <a href={ruleLink}>Examples and exceptions</a>
        </Entry>
      )}
      {rule?.isSuppressible && (
        <Entry term="If it is meant">
          <code>{suppression}</code> <CopyButton label="Copy comment" text={suppression} />
        </Entry>
      )}
    </dl>
  );
}

export function FindingView(props: Props): VNode {
  const { level, rule, message, path, line, column, owner, snippets, layouts, drawing } = props.finding;
  return (
    <article>
      <p class="kind">
        <span class={`level ${level}`}>{level}</span> <a href={props.ruleLink}>{rule}</a>{' '}
        <span class="place">
          {path}:{line}:{column}
        </span>{' '}
        {owner && (
          <span class="owner">
            in <code>{owner}</code>
          </span>
        )}
      </p>
      <h2>
        <Prose text={message} />
      </h2>
      {snippets.map((snippet) => (
        <SnippetView snippet={snippet} level={level} />
      ))}
      {layouts?.map((layout) => (
        <BytesView layout={layout} />
      ))}
      {drawing && <pre tabIndex={0}>{drawing.join('\n')}</pre>}
      <Advice {...props} />
    </article>
  );
}
