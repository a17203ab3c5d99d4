// gcc as an oracle: it is handed static assertions of what we computed, and names those that are wrong.

import { spawnSync } from 'node:child_process';
import type { Language } from '../../src/source/source-file.js';

function succeeds(source: string, language: Language): boolean {
  return spawnSync('gcc', ['-fsyntax-only', '-x', language, '-'], { input: source }).status === 0;
}

const IS_GCC_ON_X86_LINUX = '#if defined __clang__ || !defined __x86_64__ || !defined __linux__\n#error\n#endif\n';

/** The real gcc, for the ABI that our `lp64` follows. */
export function hasGcc(language: Language): boolean {
  return succeeds(IS_GCC_ON_X86_LINUX, language);
}

/** The source lines that gcc finds an error in, each with its message. */
export function gccErrors(source: string, language: Language, flags: readonly string[] = []): string[] {
  const options = ['-fsyntax-only', '-w', '-fno-diagnostics-show-caret', ...flags, '-x', language, '-'];
  const { stderr } = spawnSync('gcc', options, { input: source, encoding: 'utf8', maxBuffer: 1 << 28 });
  const lines = source.split('\n');
  return [...stderr.matchAll(/^<stdin>:(\d+):\d+: error: (.*)/gm)].map(
    ([, line, message]) => `${message}: ${lines[Number(line) - 1]}`,
  );
}

/** The bytes of each `const` object in the source, by name, as gcc lays them out. */
export function gccBytes(source: string, flags: readonly string[] = []): Map<string, number[]> {
  const options = ['-S', '-w', '-o', '-', ...flags, '-x', 'c', '-'];
  const { stdout, stderr, status } = spawnSync('gcc', options, { input: source, encoding: 'utf8', maxBuffer: 1 << 28 });
  if (status !== 0) throw new Error(stderr);
  const widths: Record<string, number> = { '.byte': 1, '.value': 2, '.long': 4, '.quad': 8 };
  const objects = new Map<string, number[]>();
  let bytes: number[] = [];
  for (const line of stdout.split('\n')) {
    const [directive = '', operand = ''] = line.trim().split(/\s+/);
    if (directive.endsWith(':')) objects.set(directive.slice(0, -1), (bytes = []));
    if (directive === '.zero') bytes.push(...new Array<number>(Number(operand)).fill(0));
    for (let index = 0; index < (widths[directive] ?? 0); index++) {
      bytes.push(Number(BigInt.asUintN(8, BigInt(operand) >> BigInt(8 * index))));
    }
  }
  return objects;
}
