// The C and C++ documents that the editor has open, each with its place and its latest findings.

import { pathToFileURL } from 'node:url';
import { TextDocument, type TextDocumentContentChangeEvent } from 'vscode-languageserver-textdocument';
import type { Finding } from '../engine/finding.js';
import { SourceFile } from '../source/source-file.js';
import type { OpenBuffer } from './analysis/messages.js';
import type { DocumentFile } from './documents.js';

export class OpenDocument {
  /** Those of the present text. Nothing until it has been linted. */
  findings: readonly Finding[] | undefined;
  private waiting: (() => void)[] = [];

  constructor(
    readonly content: TextDocument,
    public place: DocumentFile,
  ) {}

  get buffer(): OpenBuffer {
    return { ...this.place, text: this.content.getText() };
  }

  get file(): SourceFile {
    return new SourceFile(this.place.path, this.content.getText());
  }

  edit(changes: TextDocumentContentChangeEvent[], version: number): void {
    TextDocument.update(this.content, changes, version);
    this.settle(undefined);
  }

  settle(findings: readonly Finding[] | undefined): void {
    this.findings = findings;
    for (const resume of this.waiting.splice(0)) resume();
  }

  /** Waits for the analysis under way. There are none if the text changes meanwhile, since their places would be wrong. */
  async currentFindings(): Promise<readonly Finding[]> {
    if (!this.findings) await new Promise<void>((resume) => this.waiting.push(resume));
    return this.findings ?? [];
  }
}

/** By URI. */
export class OpenDocuments extends Map<string, OpenDocument> {
  at(path: string): OpenDocument[] {
    return [...this.values()].filter(({ place }) => place.path === path);
  }

  readonly hasMark = (path: string): boolean => this.at(path)[0]?.content.getText().startsWith('\ufeff') ?? false;

  /** As the editor spells it, if it has the file open. */
  readonly uriOf = (path: string): string => this.at(path)[0]?.content.uri ?? pathToFileURL(path).href;
}
