// The page as a whole: filters, the list, and one thing in detail. A narrow screen shows the list or the detail.

import type { VNode } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import type { PageData, PageFinding } from '../../html/data.js';
import { select } from '../filters.js';
import { focusCurrent, focusedFingerprint, useFollowing } from '../focus.js';
import { useKeys } from '../keys.js';
import { positionOf } from '../position.js';
import { useReviewed } from '../reviewed.js';
import { filtersOf, linkTo, useRoute, type Route } from '../route.js';
import { hasOnePane } from '../screen.js';
import { Detail } from './detail.js';
import { Facets } from './facets.js';
import { FindingList } from './finding-list.js';
import { Header } from './header.js';
import { Search } from './search.js';
import { Undo } from './undo.js';

export function App({ data }: { data: PageData }): VNode {
  const [route, replaceRoute] = useRoute();
  const reviewed = useReviewed(data);
  const main = useRef<HTMLElement>(null);
  const search = useRef<HTMLInputElement>(null);
  const filters = filtersOf(route);
  const { findings, counts } = useMemo(
    () => select(data.findings, filters, reviewed.fingerprints),
    [linkTo(filters), reviewed.fingerprints],
  );
  const position = positionOf(route, findings, data.findings);
  const { current, index } = position;
  const listRoute: Route = { ...filters, row: findings[index]?.fingerprint };
  const isClean = data.findings.length === 0;
  const opened = route.about ?? route.skipped ?? route.finding;
  const isAside = Boolean(route.about ?? route.skipped);

  const show = (finding: PageFinding | undefined): void => {
    if (finding) replaceRoute({ ...filters, finding: finding.fingerprint });
  };
  const moveTo = (finding: PageFinding | undefined): void => {
    if (finding) replaceRoute({ ...filters, row: finding.fingerprint });
  };
  // A tick leaves the reader in the pane that they were in.
  const goTo = route.finding ? show : moveTo;
  const toggleReviewed = (finding: PageFinding | undefined): void => {
    if (!finding) return;
    reviewed.toggle(finding);
    const at = findings.indexOf(finding);
    // It is about to leave the list.
    if (route.status && at >= 0) goTo(findings[at + 1] ?? findings[at - 1]);
  };
  const undo = (): void => {
    reviewed.undo();
    goTo(reviewed.last);
  };
  const focusedRow = (): PageFinding | undefined => {
    const focused = focusedFingerprint();
    return findings.find(({ fingerprint }) => fingerprint === focused);
  };
  useKeys({
    j: () => show(findings[index + 1]),
    k: () => show(findings[index - 1]),
    x: () => !isAside && toggleReviewed(focusedRow() ?? current),
    u: undo,
    Escape: () => replaceRoute(isAside ? { ...route, about: undefined, skipped: undefined } : listRoute),
    '/': () => search.current?.focus(),
  });
  useFollowing(main, `${linkTo(filters)} ${current?.fingerprint}`, opened);

  return (
    <>
      <Header data={data} route={route} />
      <main ref={main} class={isClean ? 'clean' : opened ? 'shows-detail' : 'shows-list'}>
        <Facets counts={counts} filters={filters} />
        <section class="list" aria-label="Findings">
          <Search
            input={search}
            filters={filters}
            onChange={replaceRoute}
            onLeave={() => main.current && focusCurrent(main.current)}
          />
          <FindingList
            findings={findings}
            total={data.findings.length}
            position={position}
            filters={filters}
            reviewed={reviewed.fingerprints}
            onMove={moveTo}
            // The list goes out of sight, so the browser's Back must find the row in the address.
            onOpen={(finding) => hasOnePane() && moveTo(finding)}
          />
        </section>
        <section class="detail" aria-label="Details" tabIndex={0}>
          <Detail
            data={data}
            route={route}
            listRoute={listRoute}
            findings={findings}
            position={position}
            isReviewed={current !== undefined && reviewed.fingerprints.has(current.fingerprint)}
            onToggleReviewed={() => toggleReviewed(current)}
          />
        </section>
      </main>
      <Undo reviewed={reviewed} status={route.status} onUndo={undo} />
    </>
  );
}
