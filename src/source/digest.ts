// Short digests of content, for cache keys and fingerprints.

import { createHash } from 'node:crypto';

const DIGEST_LENGTH = 32;

export function digest(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex').slice(0, DIGEST_LENGTH);
}

export function digestOfData(...values: unknown[]): string {
  return digest(JSON.stringify(values));
}
