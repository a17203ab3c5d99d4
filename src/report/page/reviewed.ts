// The findings that the reader has ticked off. The browser keeps them by fingerprint, so they carry over to later reports.

import { useState } from 'preact/hooks';

const PREFIX = 'cinit-lint reviewed ';

export interface Reviewed {
  fingerprints: ReadonlySet<string>;
  toggle(fingerprint: string): void;
}

/** Where storage is denied or full, the ticks last as long as the page is open. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

function stored(): Set<string> {
  const keys = withStorage((storage) => Object.keys(storage)) ?? [];
  return new Set(keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length)));
}

export function useReviewed(): Reviewed {
  const [fingerprints, setFingerprints] = useState(stored);
  const toggle = (fingerprint: string): void => {
    const next = new Set(fingerprints);
    const wasTicked = next.delete(fingerprint);
    if (!wasTicked) next.add(fingerprint);
    // A key for each, so that two open pages do not undo each other.
    const key = PREFIX + fingerprint;
    withStorage((storage) => (wasTicked ? storage.removeItem(key) : storage.setItem(key, '')));
    setFingerprints(next);
  };
  return { fingerprints, toggle };
}
