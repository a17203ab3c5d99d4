// Copies a text. Where the browser gives a page no clipboard, it offers the text to be copied by hand.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

export function CopyButton({ label, text }: { label: string; text: string }): VNode {
  const [copied, setCopied] = useState<string>();
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setCopied(text);
    } catch {
      prompt(label, text);
    }
  };
  return (
    <button class="button" aria-live="polite" onClick={copy} onBlur={() => setCopied(undefined)}>
      {copied === text ? 'Copied' : label}
    </button>
  );
}
