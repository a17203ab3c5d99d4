import { describe, expect, it } from 'vitest';
import { describeExpression } from '../../src/semantics/source-text.js';
import { describeType } from '../../src/semantics/type-names.js';
import type { Language } from '../../src/source/source-file.js';
import { probesIn, type BindOptions } from '../support/bind.js';

const C_PRELUDE = `
typedef unsigned char u8;
typedef int row[3];
struct node { int id; char name[8]; struct node *next; union { long wide; struct { short low, high; }; }; };
enum color { RED, GREEN = 5, BLUE };
extern struct node nodes[];
static const int LIMIT = 4 * BLUE;
static volatile const int PORT = 1;
const char *names[] = { "a", "b", [6] = "c" };
int (*handler)(int);
long twice(int);
#define COUNT(a) (sizeof(a) / sizeof((a)[0]))
#define FIELD(p) ((p)->name)
void f(struct node *p, const struct node *view, row r, int n, u8 byte, mystery_t m, va_list list) {`;

function probe(text: string, options: BindOptions = {}, prelude = C_PRELUDE, language: Language = 'c') {
  const [expression] = probesIn(`${prelude}\nprobe(${text});\n}`, language, options);
  if (!expression) throw new Error('the probe was lost');
  return expression;
}

describe('the type of a C expression', () => {
  it.each([
    ['p->name', 'char[8]'],
    ['view->name', 'const char[8]'],
    ['view->next', 'struct node *const'],
    ['&p->name', 'char (*)[8]'],
    ['p->high', 'short'],
    ['r', 'int *'],
    ['2[r]', 'int'],
    ['p->name + 1', 'char *'],
    ['p - view', 'ptrdiff_t'],
    ['p + m', 'struct node *'],
    ['p - m', '…'],
    ['byte + byte', 'int'],
    ['byte << 1L', 'int'],
    ['n + 1.0f', 'float'],
    ['n ? p : NULL', 'struct node *'],
    ['n ? p : view', 'const struct node *'],
    ['n ? "a" : "bc"', 'char *'],
    ['names', 'const char *[7]'],
    ['nodes', 'struct node[]'],
    ['handler', 'int (*)(int)'],
    ['(*handler)(1)', 'int'],
    ['twice(1)', 'long'],
    ['strlen("a")', 'size_t'],
    ['m.x', '…'],
    ['m', 'mystery_t'],
    ['(short[]){1, 2}', 'short[2]'],
    ['({ __auto_type q = p->name; q; })', 'char *'],
    ['(typeof(p->next))0', 'struct node *'],
    ['va_arg(list, const char *)', 'const char *'],
    ['__builtin_choose_expr(sizeof(long) == 8, p, n)', 'struct node *'],
    ['_Generic(p->name, int: n, const char *: view, char *: p, default: m)', 'struct node *'],
    ['_Generic(byte, char: p, default: n)', 'int'],
    ['_Generic(m, char: p, default: n)', '…'],
    ['__func__', 'const char[]'],
    ['"a" PRIu99 "b"', 'char[]'],
    ['L"a" "b"', 'wchar_t[3]'],
  ])('%s is %s', (text, type) => {
    expect(describeType(probe(text).type)).toBe(type);
  });
});

describe('the constant of a C expression', () => {
  it.each([
    ['LIMIT', 24n],
    ['PORT', undefined],
    ['COUNT(names)', 7n],
    ['sizeof(row)', 12n],
    ['sizeof(r)', 8n],
    ['sizeof(row[2])', 24n],
    ['sizeof(names[2])', 8n],
    ['sizeof nodes', undefined],
    ['sizeof(mystery_t)', undefined],
    ['sizeof(char[n])', undefined],
    ['offsetof(struct node, high)', 26n],
    ['offsetof(struct node, name[2])', 6n],
    ['(size_t)&((struct node *)0)->next', 16n],
    ['(char *)&((struct node *)0)->next - (char *)0', 16n],
    ['(void *)0', 0n],
    ['NULL', 0n],
    ['true', 1n],
    ['0 && m', 0n],
    ['1 || m', 1n],
    ['m && 0', undefined],
    ['1 ? 2 : n', 2n],
    ['1 / 0', undefined],
    ['1 << 32', undefined],
    ['(mystery_t)1', undefined],
    ['(u8)-1', 255n],
    ['-1 < 1u', 0n],
    ['__builtin_expect(!!(3), 1)', 1n],
    ['__builtin_types_compatible_p(typeof(names), typeof(&names[0]))', 0n],
    ['__builtin_types_compatible_p(const u8, unsigned char)', 1n],
    ['__builtin_types_compatible_p(mystery_t, int)', undefined],
    ['sizeof(struct { int : -!!0; })', 0n],
  ])('%s is %s', (text, constant) => {
    expect(probe(text).constant).toBe(constant);
  });

  it('follows the target', () => {
    expect(probe('sizeof(long) + sizeof(void *)', { target: 'llp64' }).constant).toBe(12n);
    expect(probe('0xffff + 1', { target: 'ip16' }).constant).toBe(0n);
    expect(probe('sizeof L"a"', { target: 'llp64' }).constant).toBe(4n);
  });

  it('gives a home-made offsetof the node of the real one', () => {
    expect(probe('(unsigned long)&((struct node *)0)->id')).toMatchObject({
      kind: 'offsetof',
      fields: [{ name: 'id' }],
    });
  });
});

describe('a string', () => {
  it.each([
    [String.raw`"a\n\0\x41\101\\"`, 'a\n\0AA\\'],
    [String.raw`"\x3" "2"`, '\x032'],
    [String.raw`"é\u00e9"`, '\xc3\xa9\xc3\xa9'],
    [String.raw`L"é"`, 'é'],
    [String.raw`u8"é"`, '\xc3\xa9'],
    [String.raw`R"x(a\n")")x"`, 'a\\n")"'],
  ])('%s is decoded', (text, value) => {
    expect(probe(text, {}, 'void f() {', 'c++')).toMatchObject({ value, type: { length: value.length + 1 } });
  });
});

describe('an expression in a message', () => {
  it.each([
    ['nodes[n + 1].next->id', 'nodes[n + 1].next->id'],
    ['(p->low)', 'p->low'],
    ['FIELD(p)', 'p->name'],
    ['FIELD((struct node *)r)', '((struct node *)r)->name'],
    ['p->\n      next', 'p-> next'],
  ])('%s reads %s', (text, described) => {
    expect(describeExpression(probe(text))).toBe(described);
  });
});

describe('the type of a C++ expression', () => {
  const prelude = `
    namespace geo { struct Point { int x; mutable long cache; double length() const; static Point origin(); }; }
    using namespace geo;
    template <class T, int N> struct Ring { typedef T Item; Item slots[N]; T &operator[](int); const T &operator[](int) const; };
    template <class T> struct Ptr { T *operator->(); T &operator*(); };
    template <class T> using Pair = Ring<T, 2>;
    int pick(int); char pick(const char *); long pick(Point, int = 0);
    enum class Mode : unsigned char { On };
    void f(const Point &point, Ring<Point, 4> ring, const Pair<short> pair, Ptr<Point> ptr, Other other,
           std::vector<Point> points, std::unique_ptr<Point> owned, std::string text) {
      auto &alias = ring.slots; auto copy = point; const auto *address = &point; decltype(point.x) same = 0;`;

  it.each([
    ['point.x', 'const int'],
    ['point.cache', 'long'],
    ['point.length()', 'double'],
    ['Point::origin().x', 'int'],
    ['ring.slots', 'Item[4]'],
    ['ring[0].x', 'int'],
    ['pair[0]', 'const short'],
    ['ptr->x', 'int'],
    ['*ptr', 'Point'],
    ['points[0].x', 'int'],
    ['owned->x', 'int'],
    ['text.c_str()', 'const char *'],
    ['text + "a" + "b"', '…'],
    ['std::move(ring)', 'Ring<Point, …>'],
    ['alias', 'Item[4]'],
    ['copy', 'Point'],
    ['address', 'const Point *'],
    ['same', 'int'],
    ['pick(1)', 'int'],
    ['pick("a")', 'char'],
    ['pick(point)', 'long'],
    ['pick(other)', '…'],
    ['Mode::On', 'Mode'],
    ['new Point[3]', 'Point *'],
    ['static_cast<const Point &>(copy)', 'const Point'],
    ['Point{}', 'Point'],
    ['"a"', 'const char[2]'],
    ["'a'", 'char'],
    ['1 < 2', 'bool'],
    ['&Point::x', '…'],
  ])('%s is %s', (text, type) => {
    expect(describeType(probe(text, {}, prelude, 'c++').type)).toBe(type);
  });
});
