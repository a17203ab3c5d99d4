// Reads an editor's buffers in place of their files, and knows which of the files that it read have changed since.

import { StampingReader } from '../../engine/warmth.js';
import type { Boundary } from '../../source/boundary.js';
import type { DeclaredEncoding } from '../../source/declared-encoding.js';
import { STRAY } from '../../source/decode.js';
import { realPath } from '../../source/folders.js';
import { memoized } from '../../source/memoized.js';
import { FileReader } from '../../source/reader.js';
import { SourceFile } from '../../source/source-file.js';
import { attempt } from '../../source/system-error.js';

export class BufferReader extends StampingReader {
  /** By real path, as a snapshot is. */
  private texts = new Map<string, string>();
  private readonly realPaths = new Map<string, string>();
  private readonly buffers = new Map<string, SourceFile>();

  constructor(
    encoding: DeclaredEncoding | undefined,
    boundary: Boundary,
    readonly snapshot = new Map<string, Uint8Array>(),
  ) {
    super({ encoding, boundary, snapshot });
  }

  /** Takes these as all the open buffers. A byte-order mark keeps `encoding` from applying to them. Returns the paths that read differently for it. */
  setBuffers(buffers: readonly { path: string; text: string }[]): string[] {
    const before = this.texts;
    this.texts = new Map(buffers.map(({ path, text }) => [this.realPathOf(path), text.replace(/^\ufeff/, '')]));
    const changed = new Set<string>();
    for (const real of new Set([...before.keys(), ...this.texts.keys()])) {
      const text = this.texts.get(real);
      if (text === before.get(real)) continue;
      changed.add(real);
      if (text === undefined) this.snapshot.delete(real);
      else this.snapshot.set(real, Buffer.from(`\ufeff${text}`));
    }
    return changed.size === 0 ? [] : [...this.realPaths].flatMap(([path, real]) => (changed.has(real) ? [path] : []));
  }

  override bytes(path: string): Buffer {
    this.realPathOf(path);
    return super.bytes(path);
  }

  /** A buffer is Unicode, but its literals will be as long as the encoding of its file makes them. */
  override read(path: string): SourceFile {
    if (!this.texts.has(this.realPathOf(path))) return super.read(path);
    return memoized(this.buffers, path, () => {
      const saved = this.saved(path);
      return new SourceFile(path, this.text(path), saved?.text.includes(STRAY) ? 'unknown' : saved?.encoding);
    });
  }

  override forget(path: string): void {
    super.forget(path);
    this.buffers.delete(path);
  }

  /** The file as it is on disk. */
  saved(path: string): SourceFile | undefined {
    return attempt(() => new FileReader({ encoding: this.options.encoding }).read(path));
  }

  private realPathOf(path: string): string {
    return memoized(this.realPaths, path, () => realPath(path));
  }
}
