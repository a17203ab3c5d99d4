// `--format html`: one file that holds the findings, and the script and style that show them.

import { createHash } from 'node:crypto';
import { printableJson } from '../escape.js';
import type { Report } from '../report.js';
import { readAsset } from './assets.js';
import { pageDataOf } from './page-data.js';

function htmlText(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function hashSource(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

/** The browser runs this script and this style, and loads nothing. */
function policyFor(script: string, style: string): string {
  return `default-src 'none'; base-uri 'none'; script-src ${hashSource(script)}; style-src ${hashSource(style)}`;
}

export function renderHtml(report: Report): string {
  const data = pageDataOf(report);
  const script = readAsset('page.js');
  const style = readAsset('page.css');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policyFor(script, style)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${htmlText(data.project)}: cinit-lint</title>
<style>${style}</style>
</head>
<body>
<div id="page">
<p>${htmlText([data.headline, ...data.caveats].join(' '))}</p>
<p>This page needs JavaScript. If your CI server blocks scripts, download the file and open it.</p>
</div>
<script type="application/json" id="data">${printableJson(data, 0).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
}
