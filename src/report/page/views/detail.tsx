// The pane for what the route has opened: a finding, a rule's page, or what was skipped.

import type { VNode } from 'preact';
import type { PageData, PageFinding } from '../../html/data.js';
import type { Position } from '../position.js';
import { filtersOf, linkTo, type Route } from '../route.js';
import { CopyButton } from './copy-button.js';
import { FindingView } from './finding.js';
import { RuleView } from './rule.js';
import { SkippedView } from './skipped.js';
import { StepLink } from './step-link.js';

interface Props {
  data: PageData;
  route: Route;
  /** Leads back to the list. */
  listRoute: Route;
  findings: readonly PageFinding[];
  position: Position;
  isReviewed: boolean;
  onToggleReviewed(): void;
}

function Back({ to }: { to: Route }): VNode {
  return (
    <div class="toolbar">
      <a class="button" href={linkTo(to)}>
        ‹ Back
      </a>
    </div>
  );
}

function Toolbar(props: Props & { finding: PageFinding }): VNode {
  const { finding, findings, position, route, listRoute, isReviewed, onToggleReviewed } = props;
  const linkToFinding = ({ fingerprint }: PageFinding): string => linkTo({ ...filtersOf(route), finding: fingerprint });
  const linkToNeighbour = (step: number): string | undefined => {
    const neighbour = findings[position.index + step];
    return neighbour && linkToFinding(neighbour);
  };
  return (
    <div class="toolbar">
      <a class="button to-list" href={linkTo(listRoute)}>
        ‹ List
      </a>
      <label class="button">
        <input type="checkbox" checked={isReviewed} onChange={onToggleReviewed} /> Reviewed
      </label>
      <CopyButton label="Copy link" text={new URL(linkToFinding(finding), location.href).href} />
      <nav aria-label="Neighbouring findings">
        <StepLink href={linkToNeighbour(-1)} label="Previous finding" sign="↑" />
        <StepLink href={linkToNeighbour(1)} label="Next finding" sign="↓" />
      </nav>
    </div>
  );
}

export function Detail(props: Props): VNode {
  const { data, route, listRoute, position } = props;
  const { current } = position;
  const about = data.rules.find(({ id }) => id === route.about);
  if (data.findings.length === 0) return <SkippedView groups={data.skipped} title="No findings" />;
  if (about || route.skipped) {
    return (
      <>
        <Back to={{ ...route, about: undefined, skipped: undefined }} />
        {about ? <RuleView rule={about} /> : <SkippedView groups={data.skipped} title="What was skipped" />}
      </>
    );
  }
  if (current) {
    const rule = data.rules.find(({ id }) => id === current.rule);
    return (
      <>
        <Toolbar {...props} finding={current} />
        <FindingView
          key={current.fingerprint}
          finding={current}
          rule={rule}
          ruleLink={linkTo({ ...route, about: current.rule })}
        />
      </>
    );
  }
  if (!route.finding) return <p class="notice">No finding passes these filters.</p>;
  return (
    <>
      <Back to={listRoute} />
      <p class="notice">This report does not have that finding. It may have been fixed, or its code changed.</p>
    </>
  );
}
