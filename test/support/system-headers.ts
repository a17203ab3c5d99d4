// Real system headers as an oracle: what they declare, and which static assertions fail against them.

import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { scratchProject } from './cli.js';

const PROTOTYPE = /\*\/ (?:extern|static) [^(]*?(\w+) \((.*?)\);/g;

function splitParameters(list: string) {
  const parameters = [''];
  let depth = 0;
  for (const character of list) {
    depth += Number(character === '(') - Number(character === ')');
    if (character === ',' && depth === 0) parameters.push('');
    else parameters[parameters.length - 1] += character;
  }
  return parameters.map((parameter) => parameter.trim()).filter((parameter) => parameter !== 'void');
}

export function isInstalled(compiler: string) {
  return spawnSync(compiler, ['--version']).status === 0;
}

/** `prototypes` has the types of each function's parameters, and `...` if it takes more. */
export function readHeaders(compiler: string, prelude: string) {
  const run = (...flags: string[]) =>
    execFileSync(compiler, ['-w', ...flags, '-x', 'c', '-'], { input: prelude, encoding: 'utf8', maxBuffer: 1 << 28 });
  const listing = path.join(scratchProject(), 'prototypes');
  run('-fsyntax-only', '-aux-info', listing);
  // A definition is listed with the names of its parameters, and has `F` in place of `C`.
  const declarations = fs.readFileSync(listing, 'utf8').replace(/^.*:[NO]F \*\/.*$/gm, '');
  const text = run('-E', '-P', '-dD');
  return {
    prototypes: new Map([...declarations.matchAll(PROTOTYPE)].map(([, name, list]) => [name, splitParameters(list)])),
    words: new Set(text.match(/\w+/g)),
    macros: new Set([...text.matchAll(/^#define (\w+)/gm)].map(([, name]) => name)),
    tags: new Set([...text.matchAll(/\bstruct\s+(\w+)\s*\{/g)].map(([, tag]) => tag)),
  };
}

/** The labels of the claims that are false or do not compile. A claim is a label and a constant expression. */
export function failedClaims(compiler: string, prelude: string, claims: [string, string][]) {
  const input = [prelude, '#line 1 "claims"', ...claims.map(([, claim]) => `_Static_assert(${claim}, "");`)].join('\n');
  const flags = ['-w', '-fsyntax-only', '-ftrack-macro-expansion=0', '-x', 'c', '-'];
  const { stderr, status } = spawnSync(compiler, flags, { input, encoding: 'utf8', maxBuffer: 1 << 28 });
  const failed = [...stderr.matchAll(/^claims:(\d+):\d+: error/gm)].map(([, line]) => claims[Number(line) - 1][0]);
  if (status !== 0 && failed.length === 0) throw new Error(stderr);
  return [...new Set(failed)];
}
