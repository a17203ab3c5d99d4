// Summary parts and surveys by their names, so that a later run can put a stored question again.

import type { SummaryPart, Survey } from './project.js';

const parts = new Map<string, SummaryPart<unknown, unknown>>();
const surveys = new Map<string, Survey<unknown>>();

export function listedPart<Input, Answer>(part: SummaryPart<Input, Answer>): SummaryPart<Input, Answer> {
  parts.set(part.name, part);
  return part;
}

export function listedSurvey<Fact>(survey: Survey<Fact>): Survey<Fact> {
  surveys.set(survey.name, survey);
  return survey;
}

export function partNamed(name: string): SummaryPart<unknown, unknown> | undefined {
  return parts.get(name);
}

export function surveyNamed(name: string): Survey<unknown> | undefined {
  return surveys.get(name);
}
