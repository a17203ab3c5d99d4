#!/usr/bin/env node
// The `cinit-lint` command.

import { exit, fail, runCommand } from './command.js';

const args = process.argv.slice(2);
// Node would exit with 1, which here means findings.
process.on('uncaughtException', (error) => void fail(error, args).then(exit));

void runCommand(args).then(exit);
