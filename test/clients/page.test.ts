// Opens reports of the built command in Chromium, from a file and offline.

import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { renderHtml } from '../../src/report/html/document.js';
import { SourceFile } from '../../src/source/source-file.js';
import { finding, reportOf } from '../report/sample.js';
import { launchBrowser } from '../support/browser.js';
import { buildFolder, runCli, scratchProject } from '../support/cli.js';
import { CLEAN } from '../support/samples.js';

vi.mock('../../src/report/html/assets.js', () => ({
  readAsset: (name) => fs.readFileSync(`${buildFolder()}/${name}`, 'utf8'),
}));

const MARKUP = '<img src=x onerror=alert(1)>';
const PROJECT = {
  'app/main.c': `#include "../lib/port.h"
#include "absent.h"
int main(void) {
  struct port port;
  port.kind = 1;
  return speed_of(&port);
}`,
  'lib/port.h': 'struct port { char kind; int speed; };\nint speed_of(const struct port *port);\n',
  'lib/port.c': '#include "port.h"\nint speed_of(const struct port *port) { return port->speed; }\n',
  'lib/wire/send.c': `#include <unistd.h>
struct header { char kind; int length; };
long emit(int fd) { struct header h; h.kind = 1; h.length = 2; return write(fd, &h, sizeof h); }`,
  [`lib/${MARKUP}.c`]: `struct s { int n; char data[0]; }; // </script>${MARKUP}\u202e ${'x'.repeat(150)}\n`,
};

function reportOn(files) {
  const cwd = scratchProject(files);
  runCli(cwd, ['--format=html', '--output=report.html']);
  return pathToFileURL(`${cwd}/report.html`).href;
}

const mishaps = [];
let browser, report, page;

// One tab serves all tests, as a new one is slow to start.
beforeAll(async () => {
  report = reportOn(PROJECT);
  browser = await launchBrowser();
  page = await browser.newPage({ offline: true, permissions: ['clipboard-read', 'clipboard-write'] });
  page.on('pageerror', (error) => mishaps.push(error.message));
  page.on('console', (message) => mishaps.push(message.text()));
  page.on('request', (request) => request.url().includes('/report.html') || mishaps.push(request.url()));
});
afterAll(() => browser?.close());

// An error, a breach of the page's policy, or a request for anything but the report fails the test.
afterEach(async () => {
  await page.evaluate(() => localStorage.clear());
  expect(mishaps.splice(0)).toEqual([]);
});

async function open(url, viewport = { width: 1400, height: 800 }) {
  const isLoaded = page.url().split('#')[0] === url.split('#')[0];
  await page.setViewportSize(viewport);
  await page.goto(url);
  if (isLoaded) await page.reload();
}

const texts = (selector) =>
  page
    .locator(selector)
    .allInnerTexts()
    .then((all) => all.map((text) => text.replace(/\s+/g, ' ').trim()));
const shows = (selector) => expect.poll(() => texts(selector), { timeout: 20_000, interval: 20 });
const follow = (name) => page.getByRole('link', { name }).first().click();
const press = async (...keys) => {
  for (const key of keys) await page.keyboard.press(key);
};

test('counts and filters narrow the list, and Back undoes each', async () => {
  await open(report);
  await shows('.by-rule a').toEqual(['padding-leak 1', 'uninitialized-field 1', 'zero-length-array 1']);
  await shows('.by-folder a').toEqual(['lib/ 2', 'app/ 1']);
  await follow('error 1');
  await shows('.list .place').toEqual(['app/main.c:6']);
  await page.goBack();
  await follow('lib/ 2');
  await shows('.by-folder a').toEqual(['lib/ 2', 'wire/ 1']);
  await follow('padding-leak 1');
  await shows('.list .place').toEqual(['lib/wire/send.c:3']);
  await page.getByRole('searchbox').fill('no such words');
  await shows('.detail').toEqual(['No finding passes these filters.']);
  await follow('Clear filters');
  await shows('[role=status]').toEqual(['3 findings']);
});

test("a finding shows its steps across files, its rule's page, and what was skipped", async () => {
  await open(report);
  await shows('.step').toEqual(['1', '2', '3']);
  expect(new Set(await texts('.snippet figcaption'))).toEqual(new Set(['app/main.c', 'lib/port.c']));
  await follow('Examples and exceptions');
  await shows('.rule h3').toContain('Exceptions');
  await follow('1 skipped');
  await shows('.skipped li').toEqual(['app/main.c:2:10 absent.h']);
});

test("a copied link opens its finding, with the struct's bytes to scale", async () => {
  await open(`${report}#rule=padding-leak`);
  await page.getByRole('button', { name: 'Copy link' }).click();
  await shows('.toolbar button').toEqual(['Copied']);
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await page.goto(`${report}#finding=gone`);
  await shows('.notice').toEqual([expect.stringContaining('does not have that finding')]);
  await page.goto(link);
  await shows('.block').toEqual(['kind 1 byte', 'padding 3 bytes', 'length 4 bytes']);
  const widths = await page.locator('.block').evaluateAll((blocks) => blocks.map((block) => block.offsetWidth));
  expect(widths.map((width) => Math.round(width / widths[0]))).toEqual([1, 3, 4]);
});

test('source text and paths stay text', async () => {
  await open(`${report}#rule=zero-length-array&text=${encodeURIComponent(MARKUP)}`);
  await shows('.snippet figcaption').toEqual([`lib/${MARKUP}.c`]);
  await shows('.code').toEqual([expect.stringContaining(`</script>${MARKUP}<U+202E>`)]);
  await shows('ins').toEqual([expect.stringContaining('char data[];')]);
  expect(await page.locator('img').count()).toBe(0);
});

test('the keyboard alone does a triage, which outlasts a reload', async () => {
  await open(`${report}#status=open`);
  await press('j', 'j', 'k', 'x');
  await shows('.list .place').toEqual(['app/main.c:6', 'lib/wire/send.c:3']);
  await shows(':focus .place').toEqual(['lib/wire/send.c:3']);
  await press('ArrowUp', 'Enter');
  await shows('.detail .place').toEqual(['app/main.c:6:19']);
  await press('Tab');
  expect(await page.locator(':focus').getAttribute('class')).toBe('detail');
  await press('/', ...'send.c', 'Enter');
  await shows(':focus .place').toEqual(['lib/wire/send.c:3']);
  await open(report);
  await shows('.by-status a').toEqual(['open 2', 'reviewed 1']);
});

test('a narrow screen shows the list or one finding, and never scrolls sideways', async () => {
  await open(report, { width: 360, height: 700 });
  const overflowing = () =>
    page
      .locator('html, .detail, ol')
      .evaluateAll((all) => all.filter((each) => each.scrollWidth > each.clientWidth).length);
  await shows('.detail:visible').toEqual([]);
  expect(await overflowing()).toBe(0);
  await follow('zero-length-array');
  await shows('.list:visible').toEqual([]);
  expect([await page.locator('.snippet').isVisible(), await overflowing()]).toEqual([true, 0]);
  await follow('List');
  await shows('.list li:visible').toHaveLength(3);
});

test("the colours follow the system's", async () => {
  await open(report);
  const brightness = async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    const { color, backgroundColor } = await page.evaluate(() => ({ ...getComputedStyle(document.body) }));
    return [color, backgroundColor].map((rgb) => (Number(/\d+/.exec(rgb)) > 128 ? 'light' : 'dark')).join(' on ');
  };
  expect([await brightness('light'), await brightness('dark')]).toEqual(['dark on light', 'light on dark']);
});

test('the lines between two steps unfold', async () => {
  await open(reportOn({ 'a.c': `int f(void) {\n  int x;${'\n'.repeat(8)}  /* far */${'\n'.repeat(8)}  return x;\n}` }));
  await shows('.comment:visible').toEqual([]);
  await page.getByText('9 lines between').click();
  await shows('.comment:visible').toEqual(['/* far */']);
});

test('of 5,000 findings one page is drawn, and all can be reached', async () => {
  const lines = Array.from({ length: 5000 }, (_, index) => `struct s${index + 1} { int n; char data[0]; };`);
  const file = new SourceFile('/repo/a.c', lines.join('\n'));
  const findings = lines.map((_, index) => {
    const location = { path: file.path, line: index + 1, column: 1, endLine: index + 1, endColumn: 7 };
    return finding({ location, fingerprint: `f${index}` });
  });
  const folder = scratchProject({ 'report.html': renderHtml(reportOf(findings, {}, [file])) });
  await open(pathToFileURL(`${folder}/report.html`).href);
  await shows('[role=status]').toEqual(['5,000 findings']);
  expect(await page.locator('*').count()).toBeLessThan(2000);
  await follow('Next page');
  await shows('.list [aria-current] .place').toEqual(['a.c:101']);
  await press('k');
  await shows('.list [aria-current] .place').toEqual(['a.c:100']);
  await page.getByRole('searchbox').fill('s5000');
  await shows('.list .place').toEqual(['a.c:5000']);
});

test('a clean run says so', async () => {
  await open(reportOn({ 'a.c': CLEAN }));
  await shows('main').toEqual(['No findings Nothing was skipped.']);
});

test('without scripts the page gives the totals, and says what it needs', async () => {
  const plain = await browser.newPage({ offline: true, javaScriptEnabled: false });
  await plain.goto(report);
  expect(await plain.innerText('body')).toMatch(/^1 error and 2 warnings.*needs JavaScript/s);
});
