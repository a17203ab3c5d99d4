// What a file is, by its extension and, where that does not tell, by its content.

import { blankOut } from './comments.js';
import { nameOf } from './paths.js';
import type { Language } from './source-file.js';
import { wordMap } from './words.js';

export interface FileKind {
  /** A fragment is only ever read through an `#include`. */
  role: 'source' | 'header' | 'fragment';
  language?: Language;
}

const KINDS = wordMap<FileKind>([
  ['c', { role: 'source', language: 'c' }],
  ['cc cpp cxx c++ cp cu ino cppm ixx', { role: 'source', language: 'c++' }],
  ['h', { role: 'header' }],
  ['hh hpp hxx h++ hp cuh', { role: 'header', language: 'c++' }],
  ['inc def inl tcc ipp tpp txx icc tbl', { role: 'fragment' }],
]);

export function kindOf(path: string): FileKind | undefined {
  const extension = path.slice(path.lastIndexOf('.') + 1 || path.length);
  // `.C` is C++ on Unix, and plain C from DOS.
  return extension === 'C' ? { role: 'source' } : KINDS.get(extension.toLowerCase());
}

/** Objective-C, OpenCL, HIP, Metal and Processing. */
export function isOfUnreadDialect(path: string): boolean {
  return /\.(?:m|mm|cl|hip|metal|pde)$/i.test(path);
}

/** The name without its extension, in lower case. */
export function stemOf(path: string): string {
  return nameOf(path)
    .replace(/\.[^.]*$/, '')
    .toLowerCase();
}

/** What no C file holds. */
const CPP_SIGNS = new RegExp(
  [
    /\btemplate\s*<\s*(?:>|class\b|typename\b|\w+\s+\w)/,
    /\bnamespace\s+\w+\s*\{|\busing\s+(?:namespace\b|\w+\s*=)/,
    /\bclass\s+\w+(?:\s+\w+)?\s*[{:]|\bstruct\s+\w+\s*:\s*[A-Za-z_]/,
    /\b(?:public|private|protected)\s*:\s*[A-Za-z_~]|\bvirtual\s+(?:~|\w+[\s*&]+\w+\s*\()/,
    /(?<!\[\[\s{0,4})\b(?!volatile|goto)[A-Za-z]\w*::~?[A-Za-z_]/,
    /\b(?:static|reinterpret|const|dynamic)_cast\s*<|\boperator\s*(?:[=!<>+]?=|\[\]|\(\))\s*\(/,
    /[(,]\s*const\s+\w+\s*&\s*\w+\s*[,)]/,
    /#\s*include\s*<(?:c(?:std\w+|string|math|assert)|[a-z]*stream|string|vector|memory|map|array|algorithm)>/,
  ]
    .map((sign) => sign.source)
    .join('|'),
);

export function languageOfContent(text: string): Language {
  return CPP_SIGNS.test(splitByLanguage(text).common) ? 'c++' : 'c';
}

/** More than the usual `extern "C" {` depends on `__cplusplus`. */
export function holdsCodeByLanguage(text: string): boolean {
  const code = text.includes('__cplusplus') ? splitByLanguage(text).conditional : '';
  return /[{[]/.test(code.replace(/^\s*#(?:.*\\\n)*.*|\b(?:extern|namespace)\b[^;{(]*\{/gm, ''));
}

/** A C header may hold C++ under `#ifdef __cplusplus`. */
function splitByLanguage(text: string): { common: string; conditional: string } {
  const code = blankOut(text, ['comment', 'literal']);
  const [common, conditional]: [string[], string[]] = [[], []];
  const conditionals: boolean[] = [];
  for (const line of code.split(/[\r\n]+/)) {
    const directive = /^\s*#\s*(if|elif|endif)/.exec(line)?.[1];
    const wasAboutCpp = directive === 'elif' || directive === 'endif' ? conditionals.pop() : false;
    if (directive === 'if' || directive === 'elif') conditionals.push(wasAboutCpp || line.includes('__cplusplus'));
    (conditionals.includes(true) ? conditional : common).push(line);
  }
  return { common: common.join('\n'), conditional: conditional.join('\n') };
}
