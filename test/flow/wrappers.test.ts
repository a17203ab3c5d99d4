import { describe, expect, it } from 'vitest';
import { RULES } from '../../rules/index.js';
import { anyBehaviourOf, declaredBehaviourOf } from '../../src/flow/callees/wrappers/wrappers.js';
import { analyzeTexts } from '../support/analyze.js';
import { bindSource, functionNamed, nodesOf } from '../support/bind.js';

const NOTHING_DECLARED = { noReturn: [], allocating: [], initializing: [] };

/** What the last call in main.c does. */
async function behaviourOfLastCall(texts) {
  let behaviour;
  const probe = { ...RULES[0], visitors: { call: (call, { unit }) => (behaviour = anyBehaviourOf(call, unit)) } };
  await analyzeTexts(texts, ['main.c'], [probe]);
  return behaviour;
}

/** Of `f` as the source defines it. It must be the same for a caller in another file. */
async function behaviourOfF(source) {
  const count = functionNamed(bindSource(source), 'f').parameters.length;
  const caller = `void caller(void) { f(${Array(count).fill(0).join()}); }`;
  const prototype = /[\w *]+\bf\([^)]*\)(?= \{)/.exec(source)[0];
  const near = await behaviourOfLastCall({ 'main.c': `${source} ${caller}` });
  expect(await behaviourOfLastCall({ 'main.c': `${prototype}; ${caller}`, 'f.c': source })).toEqual(near);
  return near;
}

/** The separate things that its behaviour says, in short. */
async function claimsOfWrapper(source) {
  const behaviour = (await behaviourOfF(source)) ?? { buffers: [] };
  const { allocates, buffers, sized = [], fills, copies } = behaviour;
  return [
    ...[...buffers, ...sized].map(({ argument, size, unit }) => `holds ${argument} ${size.join('*')} ${unit}`),
    ...buffers.map(({ argument, access }) => `${access} ${argument}`),
    allocates && `allocates ${allocates.contents} ${allocates.size.join('*')}`.trimEnd(),
    allocates?.requested && `allocates at least ${allocates.requested.join('*')}`,
    fills && `fills ${fills.destination} with ${fills.value ?? 'zero'}`,
    copies && `copies ${copies.style} ${copies.source} to ${copies.destination}`,
    ...['frees', 'emits', 'receives'].map(
      (effect) => behaviour[effect] !== undefined && `${effect} ${behaviour[effect]}`,
    ),
  ].filter(Boolean);
}

describe('wrappers of buffer functions', () => {
  it.each([
    ['void f(void *p, size_t n) { memset(p, 0, n); }', 'fills 0 with zero'],
    ['void f(size_t n, int v, void *p) { if (p) memset((char *)p, v, n); }', 'fills 2 with 1'],
    ['void f(int *p, size_t n) { memset(p, 0, n * sizeof *p); }', 'holds 0 1 elements'],
    ['void f(const void *from, void *to, size_t n) { memcpy(to, from, n); }', 'copies bytes 0 to 1'],
    ['size_t f(FILE *in, void *p, size_t n) { return fread(p, 1, n, in); }', 'holds 1 2 bytes'],
    ['void g(void *p, size_t n) { bzero(p, n); } void f(void *p, size_t n) { g(p, n); }', 'fills 0 with zero'],
    ['void f(int fd, char *p, size_t n) { while (n) { long r = read(fd, p, n); p += r; n -= r; } }', 'receives 1'],
    ['void f(int fd, const char *p, size_t n) { for (size_t i = 0; i < n;) i += write(fd, p + i, n - i); }', 'emits 1'],
  ])('%s: %s', async (source, claim) => {
    expect(await claimsOfWrapper(source)).toContain(claim);
  });

  it.each([
    'void f(void *p, size_t n) { memset(p, 0, n + 1); }',
    'void f(char *p, size_t n) { memset(p + 4, 0, n); }',
    'void f(void *p, size_t n) { if (n > 8) n = 8; memset(p, 0, n); }',
    'void f(void *p, size_t n) { f(p, n); }',
    'void f(void *p, size_t n); void g(void *p, size_t n) { f(p, n); } void f(void *p, size_t n) { g(p, n); }',
  ])('%s: nothing', async (source) => {
    expect(await claimsOfWrapper(source)).toEqual([]);
  });

  it.each([
    'void f(int fd, void *p, size_t n) { memset(p, 0, n); write(fd, p, n); }',
    'void *kept; void f(int fd, void *p, size_t n) { write(fd, p, n); kept = p; }',
    'void f(int is_on, void *p, size_t n) { if (!is_on) return; write(1, p, n); }',
  ])('%s: only the size', async (source) => {
    expect(new Set(await claimsOfWrapper(source))).toEqual(new Set(['holds 1 2 bytes']));
  });

  it('passes a format on', async () => {
    const source = 'void f(int level, const char *format, ...) { va_list ap; vprintf(format, ap); }';
    const value = await behaviourOfF(source);
    expect(value.format).toEqual({ argument: 1, style: 'printf', isVaList: false });
  });
});

describe('wrappers of allocators', () => {
  it.each([
    [
      'void *f(size_t n) { void *p = malloc(n); if (!p && !n) p = malloc(1); if (!p) abort(); return p; }',
      ['allocates unset 0'],
    ],
    [
      'void *f(size_t n) { void *p; if (n == 0) n = 1; if (!(p = malloc(n))) exit(1); return p; }',
      ['allocates unset 0'],
    ],
    ['void *f(size_t n) { return calloc(1, n); }', ['allocates zeroed 0']],
    ['void *f(size_t a, size_t b) { size_t n = b * a; return malloc(n); }', ['allocates unset 0*1']],
    ['void *f(size_t n) { void *p = malloc(n); if (p) memset(p, 0, n); return p; }', ['allocates zeroed 0']],
    ['char *f(size_t n) { char *p = malloc(n); p[0] = 0; return p; }', ['allocates copied 0']],
    ['void *f(size_t n) { return malloc(n + 1); }', ['allocates unset']],
    ['char *f(const char *s) { return strdup(s); }', ['allocates copied']],
    ['void *f(void *p, size_t n) { return realloc(p, n); }', ['allocates copied 1', 'frees 0']],
    ['void *f(size_t n) { char *p = malloc(n + 8); return p + 8; }', ['allocates unset', 'allocates at least 0']],
    [
      'void *f(size_t n) { size_t *p = malloc(n + sizeof *p); *p = n; return p + 1; }',
      ['allocates unset', 'allocates at least 0'],
    ],
    [
      'void *f(size_t n) { size_t *p = malloc(n + sizeof *p); p++; *p = 0; return p; }',
      ['allocates copied', 'allocates at least 0'],
    ],
    [
      'void *f(size_t n) { char *p = malloc(n + 8); memset(p + 8, 0, n); return p + 8; }',
      ['allocates copied', 'allocates at least 0'],
    ],
    ['void *f(size_t n) { n = (n + 7) & ~7; return malloc(n); }', ['allocates unset', 'allocates at least 0']],
    ['void *f(size_t n) { return malloc((n + 71) & ~7); }', ['allocates unset']],
    ['void *f(size_t n) { void *p = malloc(n); memset(p, 0xA5, n); return p; }', ['allocates unset 0']],
    ['void *f(size_t n) { void *p = malloc(n); memset(p, 0xFF, n); return p; }', ['allocates copied 0']],
    ['void *f(size_t n) { void *p = malloc(n); printf("%p", p); return p; }', ['allocates unset 0']],
    ['static char pool[64]; void *f(size_t n) { return n < 64 ? pool : malloc(n); }', []],
    ['void *f(size_t n) { static void *p; if (!p) p = malloc(n); return p; }', []],
    ['void f(void *p) { if (p != NULL) free(p); }', ['frees 0']],
    ['void f(void *p, int n) { if (n) goto done; n++; done: free(p); }', ['frees 0']],
    ['void f(void *p) { return; free(p); }', []],
    ['struct s { int refs; }; void f(struct s *p) { if (--p->refs) return; free(p); }', []],
    ['static char own[8]; void f(char *p) { if (p != own) free(p); }', []],
  ])('%s', async (source, claims) => {
    expect((await claimsOfWrapper(source)).filter((claim) => /^(allocates|frees)/.test(claim))).toEqual(claims);
  });
});

describe('functions of other files', () => {
  const main = 'void f(void *); void g(void *p) { f(p); }';

  it('judges by the body, never by the name', async () => {
    expect(await behaviourOfLastCall({ 'main.c': main, 'f.c': 'void f(void *p) { }' })).toBeUndefined();
  });

  it('follows a wrapper into a third file', async () => {
    const others = {
      'f.c': 'void release(void *); void f(void *p) { release(p); }',
      'r.c': 'void release(void *p) { free(p); }',
    };
    expect(await behaviourOfLastCall({ 'main.c': main, ...others })).toMatchObject({ frees: 0 });
  });

  it('answers what two definitions agree on', async () => {
    const allocators = {
      'a.c': 'void *f(size_t n) { return malloc(n); }',
      'b.c': 'void *f(size_t n) { return calloc(1, n); }',
    };
    const { allocates } = await behaviourOfLastCall({
      'main.c': 'void *f(size_t); void g(void) { f(1); }',
      ...allocators,
    });
    expect(allocates).toEqual({ size: [0], contents: 'copied' });
  });
});

describe('functions that the user declares', () => {
  it('takes their word, even for an undeclared name', () => {
    const call = nodesOf(bindSource('void g(int *p) { hook(8, p); }'), 'call').at(-1);
    const behaviourOf = (declared) => declaredBehaviourOf(call, { ...NOTHING_DECLARED, ...declared });
    expect(behaviourOf({ noReturn: ['hook'] }).noReturn).toBe(true);
    expect(behaviourOf({ allocating: ['hook'] }).allocates).toEqual({ size: [0], contents: 'unset' });
    expect(behaviourOf({ initializing: ['hook'] }).buffers).toMatchObject([{ argument: 1, access: 'write' }]);
  });
});
