// A folder of compressed JSON records, bounded in size. No failure leaves this file: it only makes a miss.

import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { deflateSync, inflateSync } from 'node:zlib';
import { readBytes } from '../../source/reader.js';
import { attempt } from '../../source/system-error.js';

export const MAX_CACHE_BYTES = 1024 ** 3;

/** Records are spread over folders by the first two digits of their key, and each folder has its share of the limit. */
const BUCKETS = 256;
const DISK_BLOCK = 4096;
/** One small write in sixteen, chosen by its key, trims its bucket; so does every large one. */
const TRIMMING_DIGIT = '0';
const LARGE_RECORD_BYTES = 64 * 1024;
/** Only these are ever deleted, since the folder may be one that the user also keeps other things in. */
const OWN_FILE = /^[0-9a-f]{32}\.facts(?:\.[0-9a-f-]{36})?$/;

export function userCacheFolder(): string | undefined {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME)) return join(XDG_CACHE_HOME, 'cinit-lint');
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'cinit-lint', 'Cache');
  const home = attempt(homedir);
  return home ? join(home, process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'cinit-lint') : undefined;
}

export class Store {
  constructor(
    private readonly folder: string,
    private readonly maxBytes = MAX_CACHE_BYTES,
  ) {}

  get(key: string): unknown {
    const path = this.pathOf(key);
    if (!fs.existsSync(path)) return undefined;
    // The compressed format has a checksum, and the key inside shows that the record is the one asked for.
    const record = attempt(() => JSON.parse(inflateSync(readBytes(path)).toString()) as [string, unknown] | null);
    if (record?.[0] !== key) return undefined;
    const now = new Date();
    attempt(() => fs.utimesSync(path, now, now));
    return record[1];
  }

  /** Other runs see the whole record or none. */
  put(key: string, value: unknown): void {
    const temporary = `${this.pathOf(key)}.${randomUUID()}`;
    try {
      const bytes = deflateSync(JSON.stringify([key, value]), { level: 1 });
      fs.mkdirSync(this.bucketOf(key), { recursive: true, mode: 0o700 });
      fs.writeFileSync(temporary, bytes);
      fs.renameSync(temporary, this.pathOf(key));
      if (key.endsWith(TRIMMING_DIGIT) || bytes.length > LARGE_RECORD_BYTES) this.trim(this.bucketOf(key));
    } catch {
      attempt(() => fs.unlinkSync(temporary));
    }
  }

  /** Drops the records that were used longest ago. */
  private trim(bucket: string): void {
    const records = fs
      .readdirSync(bucket)
      .filter((name) => OWN_FILE.test(name))
      .flatMap((name) => attempt(() => ({ name, status: fs.statSync(join(bucket, name)) })) ?? [])
      .sort((left, right) => right.status.mtimeMs - left.status.mtimeMs);
    let room = this.maxBytes / BUCKETS;
    for (const { name, status } of records) {
      room -= Math.ceil(status.size / DISK_BLOCK) * DISK_BLOCK;
      if (room < 0) attempt(() => fs.unlinkSync(join(bucket, name)));
    }
  }

  private bucketOf(key: string): string {
    return join(this.folder, key.slice(0, 2));
  }

  private pathOf(key: string): string {
    return join(this.bucketOf(key), `${key}.facts`);
  }
}
