// The language server: takes in what the editor does, and gives it diagnostics, quick fixes and hovers.

import type * as Lsp from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { VERSION } from '../version.js';
import { AnalysisThread } from './analysis-thread.js';
import type { Checked, Notice, ServerOptions } from './analysis/messages.js';
import { diagnosticOf, hoverOf } from './diagnostics.js';
import type { Lifecycle } from './lifecycle.js';
import { OpenDocument, OpenDocuments } from './open-documents.js';
import { holds, pathOf, placeOf, rangeOf, shiftedByMarks } from './documents.js';
import { quickFixesOf } from './quick-fixes.js';
import { Scheduler } from './scheduler.js';

const FOLDERS_CHANGED = 'workspace/didChangeWorkspaceFolders';
const INCREMENTAL = 2;
const MESSAGE_TYPE = { error: 1, warning: 2 } as const;
const WATCHED = ['**/*.{c,h,C,H,cc,cpp,cxx,hh,hpp,hxx,cu,cuh,ino,inc,def,inl,ipp,tcc,tpp}', '**/*.{toml,json}'];
const CAPABILITIES: Lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: INCREMENTAL, save: true },
  hoverProvider: true,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

export class Server {
  private readonly documents = new OpenDocuments();
  private readonly scheduler: Scheduler;
  private folders: string[] = [];
  private client: Lsp.ClientCapabilities = {};
  /** By path: the notices of its last check. One that still holds is not told again. */
  private readonly told = new Map<string, Notice[]>();

  constructor(
    private readonly connection: Lsp.Connection,
    options: ServerOptions,
    private readonly lifecycle: Lifecycle,
  ) {
    this.scheduler = new Scheduler(new AnalysisThread(options), {
      buffers: () => [...this.documents.values()].map(({ buffer }) => buffer),
      publish: (path, checked) => this.publish(path, checked),
    });
  }

  listen(): void {
    const { connection, scheduler, lifecycle } = this;
    connection.onInitialize((params) => lifecycle.start(() => this.initialize(params)));
    connection.onShutdown(() => lifecycle.shutDown());
    connection.onRequest((method) => lifecycle.refuseUnknown(method));
    // Not before, since the library sets a handler of its own while it initializes.
    connection.onInitialized(() => {
      connection.onNotification(FOLDERS_CHANGED, ({ event }: Lsp.DidChangeWorkspaceFoldersParams) =>
        this.changeFolders(event),
      );
      this.watchFiles();
    });
    connection.onDidOpenTextDocument(lifecycle.notification(({ textDocument }) => this.open(textDocument)));
    connection.onDidChangeTextDocument(lifecycle.notification((params) => this.change(params)));
    connection.onDidCloseTextDocument(lifecycle.notification(({ textDocument }) => this.close(textDocument.uri)));
    connection.onDidSaveTextDocument(lifecycle.notification(() => scheduler.rescan()));
    connection.onDidChangeWatchedFiles(lifecycle.notification(() => scheduler.rescan()));
    connection.onCodeAction((params) => lifecycle.answer(() => this.quickFixes(params)));
    connection.onHover((params) => lifecycle.answer(() => this.hover(params)));
    connection.listen();
  }

  /** A failure is shown. A warning goes to the editor's log. */
  tell({ isFailure, message }: Notice): void {
    const [method, type] = isFailure
      ? ['window/showMessage', MESSAGE_TYPE.error]
      : ['window/logMessage', MESSAGE_TYPE.warning];
    void this.connection.sendNotification(method, { type, message: `cinit-lint: ${message}` });
  }

  private get takesQuickFixes(): boolean {
    return this.client.textDocument?.codeAction?.codeActionLiteralSupport !== undefined;
  }

  /** Without watchers, changes on disk are found by polling. */
  private watchFiles(): void {
    if (!this.client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    const method = 'workspace/didChangeWatchedFiles';
    const registerOptions = { watchers: WATCHED.map((globPattern) => ({ globPattern })) };
    const registrations = [{ id: method, method, registerOptions }];
    this.connection.sendRequest('client/registerCapability', { registrations }).catch(() => undefined);
  }

  private initialize({ workspaceFolders, rootUri, capabilities }: Lsp.InitializeParams): Lsp.InitializeResult {
    this.client = capabilities;
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    this.folders = uris.flatMap((uri) => pathOf(uri) ?? []);
    const codeActionProvider = this.takesQuickFixes && { codeActionKinds: ['quickfix'] };
    return {
      capabilities: { ...CAPABILITIES, codeActionProvider },
      serverInfo: { name: 'cinit-lint', version: VERSION },
    };
  }

  private changeFolders({ added, removed }: Lsp.WorkspaceFoldersChangeEvent): void {
    const kept = this.folders.filter((folder) => !removed.some(({ uri }) => pathOf(uri) === folder));
    this.folders = [...kept, ...added.flatMap(({ uri }) => pathOf(uri) ?? [])];
    for (const [uri, document] of this.documents) {
      document.place = placeOf(uri, this.folders) ?? document.place;
      this.scheduler.noteEdit(document.place.path);
    }
  }

  private open({ uri, languageId, version, text }: Lsp.TextDocumentItem): void {
    if (typeof text !== 'string') throw new Error(`${uri} was opened without its text`);
    const place = placeOf(uri, this.folders);
    if (!place) return;
    this.documents.get(uri)?.settle(undefined);
    this.documents.set(uri, new OpenDocument(TextDocument.create(uri, languageId, version, text), place));
    this.scheduler.noteEdit(place.path);
    this.scheduler.rescan();
  }

  private change({ textDocument, contentChanges }: Lsp.DidChangeTextDocumentParams): void {
    const document = this.documents.get(textDocument.uri);
    if (!document) return;
    document.edit(contentChanges, textDocument.version);
    this.scheduler.noteEdit(document.place.path);
  }

  private close(uri: string): void {
    const document = this.documents.get(uri);
    if (!document) return;
    this.documents.delete(uri);
    this.told.delete(document.place.path);
    document.settle(undefined);
    this.scheduler.noteClose(document.place.path);
    void this.connection.sendDiagnostics({ uri, diagnostics: [] });
  }

  private publish(path: string, { findings: found, notices }: Checked): void {
    const findings = found.map((finding) => shiftedByMarks(finding, this.documents.hasMark));
    for (const document of this.documents.at(path)) {
      const told = [...this.told.values()].flat();
      for (const notice of notices) if (!told.some(({ message }) => message === notice.message)) this.tell(notice);
      this.told.set(path, notices);
      document.settle(findings);
      const { uri, version } = document.content;
      const diagnostics = findings.map((finding) => diagnosticOf(finding, this.documents.uriOf));
      void this.connection.sendDiagnostics({ uri, version, diagnostics });
    }
  }

  /** By line, since the cursor is seldom on the marked code itself. */
  private async quickFixes({ textDocument, range, context }: Lsp.CodeActionParams): Promise<Lsp.CodeAction[]> {
    const document = this.documents.get(textDocument.uri);
    if (!document || !this.takesQuickFixes || context.only?.includes('quickfix') === false) return [];
    const findings = await document.currentFindings();
    const { file } = document;
    // A selection of whole lines ends at the start of the next.
    const lastLine = Math.max(range.start.line + 1, range.end.line + Number(range.end.character > 0));
    return findings
      .filter(({ location }) => location.line <= lastLine && range.start.line + 1 <= location.endLine)
      .flatMap((finding) => quickFixesOf(finding, file, this.documents.uriOf));
  }

  private hover({ textDocument, position }: Lsp.HoverParams): Lsp.Hover | null {
    const findings = this.documents.get(textDocument.uri)?.findings ?? [];
    const underCursor = findings.filter(({ location }) => holds(rangeOf(location), position));
    return hoverOf(underCursor, this.client.textDocument?.hover?.contentFormat?.includes('markdown') ?? false);
  }
}
