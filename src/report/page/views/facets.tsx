// Counts by level, status, rule and folder. Each is a link that sets its filter, or lifts it.

import type { VNode } from 'preact';
import type { Counts, Facet, Selection } from '../filters.js';
import { linkTo, type Route } from '../route.js';
import { useSidebar } from '../screen.js';
import { formatCount } from './text.js';

const LEVELS: readonly string[] = ['error', 'warning', 'info'];
const TITLES: Readonly<Record<Facet, string>> = { level: 'Level', status: 'Status', rule: 'Rule', folder: 'Folder' };

function Group({ facet, counts, filters }: { facet: Facet; counts: Counts; filters: Route }): VNode | null {
  const chosen = filters[facet];
  if (counts.length === 0) return null;
  const most = Math.max(1, ...counts.map(([, count]) => count));
  // Folders are named from the chosen one.
  const nameOf = (value: string): string =>
    facet === 'folder' && value !== chosen ? value.slice(chosen?.length) : value;
  const lifted = facet === 'folder' ? chosen?.replace(/[^/]*\/?$/, '') : undefined;
  return (
    <section aria-label={TITLES[facet]} class={`by-${facet}`}>
      <h2>{TITLES[facet]}</h2>
      {counts.map(([value, count]) => (
        <a
          key={value}
          href={linkTo({ ...filters, [facet]: value === chosen ? lifted : value })}
          aria-current={value === chosen || undefined}
          style={{ '--share': count / most }}
        >
          <span class={facet === 'level' ? `level ${value}` : 'name'}>{nameOf(value)}</span>{' '}
          <span class="count">{formatCount(count)}</span>
        </a>
      ))}
    </section>
  );
}

/** `values` are listed even when they have no finding. */
function including(counts: Counts, values: readonly (string | undefined)[]): Counts {
  const missing = values.filter((value) => value !== undefined).filter((value) => !counts.some(([it]) => it === value));
  return [...counts, ...missing.map((value): Counts[number] => [value, 0])];
}

function alphabetical(counts: Counts): Counts {
  return counts.toSorted(([left], [right]) => left.localeCompare(right));
}

function bySeverity(counts: Counts): Counts {
  return counts.toSorted(([left], [right]) => LEVELS.indexOf(left) - LEVELS.indexOf(right));
}

export function Facets({ counts, filters }: { counts: Selection['counts']; filters: Route }): VNode {
  const { level, status, rule, folder } = filters;
  const chosen = [level, status, rule, folder].filter(Boolean);
  return (
    <details class="facets" open={useSidebar()}>
      <summary>Counts and filters{chosen.length > 0 && `: ${chosen.join(', ')}`}</summary>
      <Group facet="level" counts={bySeverity(including(counts.level, LEVELS))} filters={filters} />
      <Group facet="status" counts={alphabetical(including(counts.status, ['open', 'reviewed']))} filters={filters} />
      <Group facet="rule" counts={including(counts.rule, [rule])} filters={filters} />
      <Group facet="folder" counts={counts.folder} filters={filters} />
      <p class="keys">
        <kbd>j</kbd> <kbd>k</kbd> next, previous
        <br />
        <kbd>x</kbd> reviewed <kbd>u</kbd> undo <kbd>/</kbd> filter
      </p>
    </details>
  );
}
