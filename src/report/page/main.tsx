// Starts the page of the HTML report, in the browser.

import { render } from 'preact';
import type { PageData } from '../html/data.js';
import { App } from './views/app.js';

const root = document.getElementById('page');
const json = document.getElementById('data')?.textContent;
if (root && json) {
  const data = JSON.parse(json) as PageData;
  root.replaceChildren();
  render(<App data={data} />, root);
}
