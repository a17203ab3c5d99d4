// One quick pass over a file's text, with no preprocessing: the functions that it may define, the files that it includes,
// and a Bloom filter of the names that it holds. All may say too much; whoever uses them checks in the file itself.

export interface FileNames {
  /** Hashes of `name` and `Owner::name`, once for each definition, and of each include. */
  readonly keys: Uint32Array;
  readonly filter: Uint32Array;
}

const HASH_START = 0x811c9dc5 | 0;
const HASH_PRIME = 0x01000193;
/** With these, about one file in 3,000 seems to hold a name that it lacks. */
const CHARACTERS_PER_FILTER_WORD = 96;
const MIN_FILTER_WORDS = 16;
const PROBES = 6;
/** Attributes and member initializers look like heads too. The first and the last few are kept. */
const MAX_HEADS = 8;

const [NEWLINE, RETURN, BACKSLASH, QUOTE, APOSTROPHE] = codesOf('\n\r\\"\'');
const [OPEN, CLOSE, OPEN_BRACE, CLOSE_BRACE] = codesOf('(){}');
const [HASH, STAR, SLASH, COLON, SEMICOLON, EQUALS, TILDE] = codesOf('#*/:;=~');
const IS_WORD = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w$]/.test(String.fromCharCode(code))));
const STATIC = hashOfName('static');
const [INCLUDE, IF, IFDEF, IFNDEF, ELIF, ELSE, ENDIF] = 'include if ifdef ifndef elif else endif'
  .split(' ')
  .map(hashOfName);
const NO_FUNCTIONS = new Set(
  ['if', 'for', 'while', 'switch', 'catch', 'sizeof', 'return', '__attribute__', 'defined'].map(hashOfName),
);

/** The one key of a source file that cannot be opened. */
export const UNREADABLE_KEY = hashOfName('?');

function codesOf(characters: string): number[] {
  return Array.from(characters, (character) => character.charCodeAt(0));
}

export function hashOfName(name: string): number {
  let hash = HASH_START;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), HASH_PRIME);
  return hash;
}

export function qualifiedHash(qualifier: number, name: number): number {
  return Math.imul(qualifier ^ (qualifier >>> 15), HASH_PRIME) ^ name;
}

/** A key of each file that includes one of this name. In a large tree, a filter would give more false includers than true. */
export function hashOfInclude(path: string): number {
  return hashOfName(`#${path.slice(path.search(/[^/\\]*$/)).toLowerCase()}`);
}

export function mayHold(filter: Uint32Array, hash: number): boolean {
  for (let probe = 0; probe < PROBES; probe++) {
    const bit = bitOf(filter, hash, probe);
    if (((filter[bit >>> 5] ?? 0) & (1 << bit)) === 0) return false;
  }
  return true;
}

function bitOf({ length }: Uint32Array, hash: number, probe: number): number {
  const mixed = Math.imul(hash ^ (hash >>> (7 + 3 * probe)), 0x9e3779b1 + 2 * probe);
  return (mixed >>> 2) % (length * 32);
}

export function scanNames(text: string, listsDefinitions: boolean): FileNames {
  return new Scanner(text).scan(listsDefinitions);
}

class Scanner {
  private readonly filter: Uint32Array;
  /** The hashes last added, by their low bits: most names recur. */
  private readonly recent = new Int32Array(1024);
  private readonly defined: number[] = [];
  private readonly included = new Set<number>();
  /** For each open parenthesis, the name before it. */
  private opened: number[] = [];
  /** For each open `#if`, the parentheses that were open before it. */
  private readonly groups: { opened: number[]; isOff: boolean }[] = [];
  /** The names before the parameter lists since the last statement ended. A body makes them definitions. */
  private heads: number[] = [];
  private name = 0;
  private lastWord = 0;
  /** The name before the last one, which is the function's in `void f PARAMS((int a))`. */
  private earlierName = 0;
  private qualifier = 0;
  private isStatic = false;
  /** Words outside parentheses since the last list. In `static API(int) f(void)` there is one, and `f` is static. */
  private wordsSinceList = -1;
  /** After `f(a, b)` of an old-style definition, its parameters are declared with semicolons. */
  private isOldStyle = false;
  private followsList = false;
  private followsOpen = false;

  constructor(private readonly text: string) {
    this.filter = new Uint32Array(MIN_FILTER_WORDS + Math.floor(text.length / CHARACTERS_PER_FILTER_WORD));
  }

  scan(listsDefinitions: boolean): FileNames {
    const { text } = this;
    let [directiveEnd, isKeyword] = [0, false];
    for (let at = 0; at < text.length;) {
      let code = text.charCodeAt(at++);
      if (code <= 32) continue;
      if (code > 127 || IS_WORD[code]) {
        let hash = Math.imul(HASH_START ^ code, HASH_PRIME);
        for (; at < text.length && ((code = text.charCodeAt(at)) > 127 || IS_WORD[code]); at++)
          hash = Math.imul(hash ^ code, HASH_PRIME);
        this.add(hash);
        if (at > directiveEnd) this.word(hash);
        else if (isKeyword) this.directive(hash, at, directiveEnd);
        isKeyword = false;
      } else if (code === SLASH) at = this.afterComment(at);
      else if (code === QUOTE || code === APOSTROPHE) at = this.afterLiteral(at, code);
      else if (at <= directiveEnd) continue;
      else if (code === HASH) [directiveEnd, isKeyword] = [this.endOfLine(at), true];
      else if (code === COLON && text.charCodeAt(at) === COLON) [this.qualifier, at] = [this.lastWord, at + 1];
      else this.punctuator(code);
    }
    return {
      keys: Uint32Array.from([...(listsDefinitions ? this.defined : []), ...this.included]),
      filter: this.filter,
    };
  }

  private add(hash: number): void {
    const { recent, filter } = this;
    if (recent[hash & 1023] === hash) return;
    recent[hash & 1023] = hash;
    for (let probe = 0; probe < PROBES; probe++) {
      const bit = bitOf(filter, hash, probe);
      filter[bit >>> 5] = (filter[bit >>> 5] ?? 0) | (1 << bit);
    }
  }

  private directive(keyword: number, start: number, end: number): void {
    const { groups, text } = this;
    if (keyword === INCLUDE) this.addInclude(text.slice(start, end));
    else if (keyword === IF || keyword === IFDEF || keyword === IFNDEF)
      groups.push({ opened: [...this.opened], isOff: /^\s*0\b/.test(text.slice(start, end)) });
    else if (keyword === ELSE || keyword === ELIF || keyword === ENDIF) {
      const group = keyword === ENDIF ? groups.pop() : groups.at(-1);
      if (group && (keyword !== ENDIF || group.isOff)) [this.opened, group.isOff] = [[...group.opened], false];
      // It may be `static` in one configuration alone.
      this.isStatic = false;
    }
  }

  private addInclude(operand: string): void {
    const name = /["<]([^">]+)/.exec(operand)?.[1];
    if (name) this.included.add(hashOfInclude(name));
  }

  private word(hash: number): void {
    this.isOldStyle ||= this.followsList;
    if (this.opened.length === 0) {
      if (this.wordsSinceList >= 0 && ++this.wordsSinceList > 1) this.isStatic = false;
      if (hash === STATIC) [this.isStatic, this.wordsSinceList] = [true, -1];
    }
    this.earlierName = this.name;
    this.name = this.qualifier ? qualifiedHash(this.qualifier, hash) : hash;
    this.lastWord = hash;
    this.qualifier = 0;
    this.followsList = false;
  }

  private punctuator(code: number): void {
    const { name, opened } = this;
    if (code === TILDE) return;
    this.name = this.lastWord = 0;
    this.followsList = false;
    if (code === OPEN && name === 0 && opened.length === 1 && this.followsOpen) opened[0] = this.earlierName;
    this.followsOpen = code === OPEN && !NO_FUNCTIONS.has(name);
    if (code === OPEN) opened.push(name);
    else if (code === CLOSE) this.closeList(name);
    else if (code === OPEN_BRACE) this.defined.push(...this.heads);
    else if (code === SEMICOLON) this.isStatic = false;
    if (
      code === OPEN_BRACE ||
      code === CLOSE_BRACE ||
      (code === EQUALS && opened.length === 0) ||
      (code === SEMICOLON && !this.isOldStyle)
    ) {
      if (this.heads.length > 0) this.heads = [];
      this.isStatic = this.isOldStyle = false;
      if (code !== SEMICOLON) opened.length = 0;
    }
  }

  /** `inner` is the word before the parenthesis, which is the function's name in `int (f)(void)` and `API(f)(void)`. */
  private closeList(inner: number): void {
    const head = this.opened.pop() ?? 0;
    // `void (*f(int))(int)` has its name within the first parentheses.
    this.name = this.opened.length > 0 ? head : inner;
    if (this.opened.length > 0 || head === 0 || NO_FUNCTIONS.has(head)) return;
    this.wordsSinceList = 0;
    if (this.isStatic) return;
    if (this.heads.length >= MAX_HEADS) this.heads.splice(1, 1);
    this.heads.push(head);
    this.followsList = inner !== 0;
  }

  private afterComment(at: number): number {
    const code = this.text.charCodeAt(at);
    if (code === SLASH) return this.endOfLine(at);
    if (code !== STAR) return at;
    const end = this.text.indexOf('*/', at + 1);
    return end < 0 ? this.text.length : end + 2;
  }

  /** A quote that its line does not close is no literal. */
  private afterLiteral(start: number, quote: number): number {
    for (let at = start; at < this.text.length; at++) {
      const code = this.text.charCodeAt(at);
      if (code === quote) return at + 1;
      if (code === NEWLINE || code === RETURN) break;
      if (code === BACKSLASH) at++;
    }
    return start;
  }

  private endOfLine(start: number): number {
    const { text } = this;
    for (let at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === NEWLINE || code === RETURN) return at;
      if (code === BACKSLASH) at += text.startsWith('\r\n', at + 1) ? 2 : 1;
    }
    return text.length;
  }
}
