// The page's script and style. They lie beside the bundle, so that no other format pays for them.

import { readFileSync } from 'node:fs';

export function readAsset(name: 'page.js' | 'page.css'): string {
  return readFileSync(new URL(name, import.meta.url), 'utf8');
}
