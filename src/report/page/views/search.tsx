// The text filter. Enter and Escape leave it, so that the shortcuts work again.

import type { Ref, VNode } from 'preact';
import type { Route } from '../route.js';

interface Props {
  input: Ref<HTMLInputElement>;
  filters: Route;
  onChange(route: Route): void;
  onSubmit(): void;
}

export function Search({ input, filters, onChange, onSubmit }: Props): VNode {
  return (
    <input
      ref={input}
      type="search"
      aria-label="Filter by text"
      placeholder="Filter by path, message or code"
      spellcheck={false}
      value={filters.text ?? ''}
      onInput={({ currentTarget }) => onChange({ ...filters, text: currentTarget.value })}
      onKeyDown={({ key, isComposing, currentTarget }) => {
        if (isComposing) return;
        if (key === 'Enter' || key === 'Escape') currentTarget.blur();
        if (key === 'Enter') onSubmit();
      }}
    />
  );
}
