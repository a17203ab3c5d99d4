import { describe, expect, it } from 'vitest';
import { Wrappers } from '../../src/flow/summaries/wrappers/wrappers.js';
import { claimsOf } from '../../src/flow/wrappers/guesses.js';
import { bindSource, functionNamed, nodesOf } from '../support/bind.js';

const NOTHING_DECLARED = { noReturn: [], allocating: [], initializing: [] };

/** What the last call in the source does. */
function behavioursOfLastCall(source, declared = {}) {
  return new Wrappers({ ...NOTHING_DECLARED, ...declared }).behavioursOf(nodesOf(bindSource(source), 'call').at(-1));
}

/** What is certain of `f`, as the source defines it. */
function claimsOfWrapper(source) {
  const count = functionNamed(bindSource(source), 'f').parameters.length;
  const behaviours = behavioursOfLastCall(`${source} void caller(void) { f(${Array(count).fill(0).join()}); }`);
  return behaviours.filter(({ provided }) => provided.length === 0).flatMap(({ value }) => claimsOf(value));
}

function traitsOf(source) {
  return new Wrappers(NOTHING_DECLARED).traitsOf(functionNamed(bindSource(source), 'f'));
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
  ])('%s: %s', (source, claim) => {
    expect(claimsOfWrapper(source)).toContain(claim);
  });

  it.each([
    'void f(void *p, size_t n) { memset(p, 0, n + 1); }',
    'void f(char *p, size_t n) { memset(p + 4, 0, n); }',
    'void f(void *p, size_t n) { if (n > 8) n = 8; memset(p, 0, n); }',
    'void f(void *p, size_t n) { f(p, n); }',
    'void f(void *p, size_t n); void g(void *p, size_t n) { f(p, n); } void f(void *p, size_t n) { g(p, n); }',
  ])('%s: nothing', (source) => {
    expect(claimsOfWrapper(source)).toEqual([]);
  });

  it.each([
    'void f(int fd, void *p, size_t n) { memset(p, 0, n); write(fd, p, n); }',
    'void *kept; void f(int fd, void *p, size_t n) { write(fd, p, n); kept = p; }',
    'void f(int is_on, void *p, size_t n) { if (!is_on) return; write(1, p, n); }',
  ])('%s: only the size', (source) => {
    expect(new Set(claimsOfWrapper(source))).toEqual(new Set(['holds 1 2 bytes']));
  });

  it('passes a format on', () => {
    const source = 'void f(int level, const char *format, ...) { va_list ap; vprintf(format, ap); }';
    const [{ value }] = behavioursOfLastCall(`${source} void caller(void) { f(1, "x"); }`);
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
    ['void *f(size_t n) { char *p = malloc(n + 8); return p + 8; }', []],
    ['static char pool[64]; void *f(size_t n) { return n < 64 ? pool : malloc(n); }', []],
    ['void *f(size_t n) { static void *p; if (!p) p = malloc(n); return p; }', []],
    ['void f(void *p) { if (p != NULL) free(p); }', ['frees 0']],
    ['struct s { int refs; }; void f(struct s *p) { if (--p->refs) return; free(p); }', []],
    ['static char own[8]; void f(char *p) { if (p != own) free(p); }', []],
  ])('%s', (source, claims) => {
    expect(claimsOfWrapper(source).filter((claim) => /^(allocates|frees)/.test(claim))).toEqual(claims);
  });
});

describe('functions of other files', () => {
  const confirmed = (definition, use) => {
    const traits = traitsOf(definition).map(({ value }) => value);
    return behavioursOfLastCall(use).filter(({ provided }) => provided.every(({ trait }) => traits.includes(trait)));
  };

  it('confirms the guess that the body bears out, and no other', () => {
    const behaviours = confirmed(
      'void *f(size_t a, size_t b) { return calloc(a, b); }',
      'void *f(size_t, size_t); void g(void) { f(1, 2); }',
    );
    expect(behaviours.map(({ value }) => value.allocates)).toEqual([{ size: [0, 1], contents: 'zeroed' }]);
  });

  it('judges by the body, never by the name', () => {
    expect(confirmed('void f(void *p, size_t n) { }', 'void f(void *, size_t); void g(void) { f(0, 2); }')).toEqual([]);
  });

  it('hands the question on when the wrapped function is in a third file', () => {
    expect(traitsOf('void release(void *); void f(void *p) { release(p); }')).toEqual([
      { value: 'frees 0', provided: [{ kind: 'trait', callee: 'release', trait: 'frees 0' }] },
    ]);
  });

  it('tells how far an array is indexed', () => {
    expect(traitsOf('void f(int *p) { p[2] = 0; }').map(({ value }) => value)).toEqual([
      'indexes 0 past 1',
      'indexes 0 past 2',
    ]);
  });
});

describe('functions that the user declares', () => {
  it('takes their word, even for an undeclared name', () => {
    const behaviourOf = (declared) => behavioursOfLastCall('void g(int *p) { hook(8, p); }', declared)[0].value;
    expect(behaviourOf({ noReturn: ['hook'] }).noReturn).toBe(true);
    expect(behaviourOf({ allocating: ['hook'] }).allocates).toEqual({ size: [0], contents: 'unset' });
    expect(behaviourOf({ initializing: ['hook'] }).buffers).toMatchObject([{ argument: 1, access: 'write' }]);
  });
});
