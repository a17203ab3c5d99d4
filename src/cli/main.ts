#!/usr/bin/env node
// The `cinit-lint` command.

import { fail, runCommand } from './command.js';

const args = process.argv.slice(2);
// Node would exit with 1, which here means findings.
process.on('uncaughtException', (error) => void fail(error, args).then(({ exitCode }) => process.exit(exitCode)));

const { exitCode } = await runCommand(args);
// Not waiting for background work, such as the optimizing of WebAssembly that will never run again.
process.exit(exitCode);
