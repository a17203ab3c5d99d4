// Runs the engine in this process, on scratch projects.

import { run } from '../support/run.js';
import { defaultSettings, type RunResult, type Settings } from '../../src/engine/settings.js';
import { relativePath } from '../../src/source/paths.js';

export const RULE = 'sizeof-array-param';

/** One line with one finding of `RULE`. */
export const mistake = (name: string) => `int ${name}(int a[8]) { return sizeof a; }`;

export const lines = (...texts: string[]) => texts.map((text) => `${text}\n`).join('');

export const lint = (cwd: string, settings: Partial<Settings> = {}) =>
  run({ ...defaultSettings(cwd), cache: false, ...settings });

export const placesOf = ({ findings, root }: RunResult) =>
  findings.map(({ location }) => `${relativePath(root, location.path)}:${location.line}`);

export const places = async (cwd: string, settings: Partial<Settings> = {}) => placesOf(await lint(cwd, settings));

/** `use.c` has a finding only because of what `fill.c` leaves unset. */
export const LINKED_FILES = {
  'conf.h': lines('struct conf { int host, port; };', 'void fill(struct conf *c);'),
  'fill.c': lines('#include "conf.h"', 'void fill(struct conf *c) { c->host = 1; }'),
  'use.c': lines('#include "conf.h"', 'int port(void) {', '  struct conf c;', '  fill(&c);', '  return c.port;', '}'),
};
