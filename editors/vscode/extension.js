// Starts the bundled language server for C and C++ files, on the editor's own Node.

import { workspace } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';

const NAME = 'cinit-lint';
const DOCUMENTS = ['c', 'cpp'].map((language) => ({ scheme: 'file', language }));

let client;

export function activate(context) {
  const start = () => {
    const flags = workspace.getConfiguration(NAME).get('arguments', []);
    const server = { module: context.asAbsolutePath('out/dist/cli.js'), args: ['--lsp', ...flags] };
    client = new LanguageClient(NAME, NAME, server, { documentSelector: DOCUMENTS });
    return client.start();
  };
  const restart = (event) => event.affectsConfiguration(NAME) && deactivate().then(start, start);
  context.subscriptions.push(workspace.onDidChangeConfiguration(restart));
  return start();
}

export async function deactivate() {
  await client?.dispose();
}
