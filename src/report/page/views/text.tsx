// Prose, code and numbers. All of it goes into text nodes.

import type { VNode } from 'preact';

const KEYWORDS = `auto bool break case catch char class const constexpr continue default delete do double else enum
  explicit extern false float for friend goto if inline int long namespace new noexcept nullptr operator override
  private protected public register return short signed sizeof static struct switch template this throw true try
  typedef typename union unsigned using virtual void volatile while`.split(/\s+/);
const KEYWORD = new RegExp(`(^[ \\t]*#[ \\t]*[a-z]+|\\b(?:${KEYWORDS.join('|')})\\b)`, 'm');
const CODE_SPAN = /`([^`]+)`/;

/** `pattern` has one group, which is what gets wrapped. */
function wrapMatches(text: string, pattern: RegExp, wrap: (match: string) => VNode): VNode {
  return <>{text.split(pattern).map((part, index) => (index % 2 === 1 ? wrap(part) : part))}</>;
}

export function Prose({ text }: { text: string }): VNode {
  return wrapMatches(text, CODE_SPAN, (code) => <code>{code}</code>);
}

export function Code({ text }: { text: string }): VNode {
  return wrapMatches(text, KEYWORD, (word) => <span class="keyword">{word}</span>);
}

export function formatCount(count: number): string {
  return count.toLocaleString('en');
}
