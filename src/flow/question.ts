// The plain data through which files learn about each other: what one states, and what another asks.

/** A field's name or an element's index; `'*'` is any element. */
export type Step = string | number;

export type Question =
  /** Every definition of `callee` has this trait, and there is one. */
  | { kind: 'trait'; callee: string; trait: string }
  /** No definition of `callee` writes `path` behind this argument or keeps its address, and there is one. */
  | { kind: 'untouched'; callee: string; argument: number; path: Step[] }
  /** Some linted file made this statement (`expected: true`), or none did. */
  | { kind: 'stated'; statement: string; expected: boolean };

/** Starts the statement, which only the link step can make, that no unlinted file of the project has a name in it. */
export const UNMENTIONED = 'unlinted files lack ';

export function unmentionedElsewhere(name: string): Question {
  return { kind: 'stated', statement: UNMENTIONED + name, expected: true };
}

/** Something that holds if every question is answered yes. */
export interface Assumed<T> {
  value: T;
  provided: Question[];
}

/** The parameter's address, or a part's, is passed on to a function of another file. */
export interface Forward {
  path: Step[];
  callee: string;
  argument: number;
}

/** What a function may change behind one pointer parameter. The empty path is all of it. */
export interface Touches {
  paths: Step[][];
  forwards: Forward[];
}

/** A function with external linkage, as other files see it. */
export interface ExportedFunction {
  name: string;
  /** Such as `returns` or `frees 0`. */
  traits: Assumed<string>[];
  /** By parameter; `null` where anything may be changed. */
  touches: (Touches | null)[];
}
