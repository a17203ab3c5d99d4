// Finds where a key is written. The parser keeps no positions, so each occurrence of the key's name is renamed in
// turn: the right one is that whose renaming shows in the parsed data. Comments and strings cannot mislead that.

import { parse } from 'smol-toml';
import { attempt } from '../source/system-error.js';
import type { KeyPath } from './schema.js';

const PROBE = 'cinit-lint-probe';

function valueAt(data: unknown, keyPath: KeyPath): unknown {
  return keyPath.reduce((value, key) => (value as Record<string | number, unknown> | undefined)?.[key], data);
}

function findByProbe(text: string, word: string, shows: (data: unknown) => boolean): number | undefined {
  if (word === '') return undefined;
  for (let offset = text.indexOf(word); offset >= 0; offset = text.indexOf(word, offset + 1)) {
    if (shows(attempt(() => parse(text.slice(0, offset) + PROBE + text.slice(offset + word.length))))) return offset;
  }
  return undefined;
}

function offsetOfStep(text: string, keyPath: KeyPath): number | undefined {
  const key = keyPath.at(-1);
  const parent = keyPath.slice(0, -1);
  if (typeof key === 'string') return findByProbe(text, key, (data) => valueAt(data, [...parent, PROBE]) !== undefined);
  const item = valueAt(parse(text), keyPath);
  if (typeof item === 'string') return findByProbe(text, item, (data) => valueAt(data, keyPath) === PROBE);
  const [firstKey] = typeof item === 'object' && item ? Object.keys(item) : [];
  return firstKey === undefined ? undefined : offsetOfStep(text, [...keyPath, firstKey]);
}

/** Of the key or list item at `keyPath`, else of the nearest one around it. */
export function offsetOf(text: string, keyPath: KeyPath): number {
  if (keyPath.length === 0) return 0;
  return offsetOfStep(text, keyPath) ?? offsetOf(text, keyPath.slice(0, -1));
}
