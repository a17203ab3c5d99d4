// Random small programs, and the truth about their reads, found by running them on every input.

import fc from 'fast-check';

const FIELDS = ['a', 'b', 'c'];
const INPUTS = ['p', 'q', 'r'];
const CONSTANTS = [0, 1, 2];
/** One for each way in which an input can relate to the constants. */
const INPUT_VALUES = [-1, 0, 1, 2, 3];
const CALLEES = 2;

/** How the object gets to the callee: as an argument, in a struct, or through a global. */
const ROUTES = ['direct', 'stored', 'global'] as const;
type Route = (typeof ROUTES)[number];
const FILES = ['main.c', 'first.c', 'second.c'];

interface Condition {
  name: string;
  operator: '==' | '!=' | '<';
  value: number;
  and?: Condition;
}

type Statement =
  | { kind: 'write' | 'read'; place: string }
  | { kind: 'flag'; value: number }
  | { kind: 'tag'; object: string; value: string | number }
  | { kind: 'if'; condition: Condition; then: Statement[]; otherwise: Statement[] }
  | { kind: 'loop'; bound: string | number; body: Statement[] }
  | { kind: 'switch'; name: string; arms: { body: Statement[]; breaks: boolean }[] }
  | { kind: 'call'; callee: number; object: string; input: string | number; isChecked: boolean; route: Route }
  | { kind: 'copy' | 'aim'; object: string }
  | { kind: 'leave'; condition: Condition; value: number };

export interface Program {
  callees: Statement[][];
  main: Statement[];
}

function statements(places: string[], inputs: string[], isMain: boolean, depth: number): fc.Arbitrary<Statement[]> {
  const kind = <Kind extends string>(name: Kind) => fc.constant(name);
  const place = fc.constantFrom(...places);
  const input = fc.constantFrom(...inputs);
  const value = fc.constantFrom(...CONSTANTS);
  const object = fc.constantFrom('s', 't');
  const simple = {
    name: fc.constantFrom(...inputs, 'flag', ...(isMain ? [] : ['o->tag'])),
    operator: fc.constantFrom('==', '!=', '<'),
    value,
  };
  const condition = fc.oneof(fc.record(simple), fc.record({ ...simple, and: fc.record(simple) }));
  const choices: { weight: number; arbitrary: fc.Arbitrary<Statement> }[] = [
    { weight: 8, arbitrary: fc.record({ kind: kind('write'), place }) },
    { weight: 3, arbitrary: fc.record({ kind: kind('read'), place }) },
    { weight: 1, arbitrary: fc.record({ kind: kind('flag'), value }) },
    { weight: 1, arbitrary: fc.record({ kind: kind('leave'), condition, value }) },
  ];
  if (isMain) {
    const callee = fc.nat(CALLEES - 1);
    choices.push(
      {
        weight: 2,
        arbitrary: fc.record({
          kind: kind('call'),
          callee,
          object,
          input: fc.oneof(input, value),
          isChecked: fc.boolean(),
          route: fc.constantFrom(...ROUTES),
        }),
      },
      { weight: 1, arbitrary: fc.record({ kind: kind('tag'), object, value: fc.oneof(value, input) }) },
      { weight: 1, arbitrary: fc.record({ kind: fc.constantFrom('copy', 'aim'), object }) },
    );
  }
  if (depth > 0) {
    const body = statements(places, inputs, isMain, depth - 1);
    const arms = fc.array(fc.record({ body, breaks: fc.boolean() }), { minLength: 1, maxLength: 3 });
    choices.push(
      { weight: 4, arbitrary: fc.record({ kind: kind('if'), condition, then: body, otherwise: body }) },
      { weight: 1, arbitrary: fc.record({ kind: kind('loop'), bound: fc.oneof(input, value), body }) },
      { weight: 1, arbitrary: fc.record({ kind: kind('switch'), name: input, arms }) },
    );
  }
  return fc.array(fc.oneof(...choices), { minLength: depth, maxLength: 2 + 3 * depth });
}

const fieldsOf = (prefix: string) => FIELDS.map((field) => prefix + field);

export const programs: fc.Arbitrary<Program> = fc.record({
  callees: fc.array(statements(fieldsOf('o->'), ['p'], false, 1), { minLength: CALLEES, maxLength: CALLEES }),
  main: statements(['x', 'y', ...fieldsOf('s.'), 't.a', 'o->a', 'o->b'], INPUTS, true, 2),
});

/** The file of each function but `run`: a callee, then its two wrappers, for each callee in turn. */
export const layouts = fc.array(fc.constantFrom(...FILES), { minLength: 3 * CALLEES, maxLength: 3 * CALLEES });

const PRELUDE = [
  'struct data { int tag, a, b, c; }; struct holder { struct data *data; }; extern struct data *current; void sink(int value);',
  ...Array.from(
    { length: CALLEES },
    (_, index) =>
      `int direct${index}(struct data *o, int p), stored${index}(struct holder *h, int p), global${index}(int p);`,
  ),
].join(' ');

/** The files, with the line in main.c of each read and call of `run`. These lines are the same in every layout. */
export function print(program: Program, layout: string[] = []) {
  let lines = [PRELUDE];
  const lineOf = new Map<Statement, number>();
  const test = (c: Condition): string => `${c.name} ${c.operator} ${c.value}${c.and ? ` && ${test(c.and)}` : ''}`;
  const block = (head: string, body: Statement[], tail = '}') => {
    lines.push(head);
    body.forEach(statement);
    lines.push(tail);
  };
  const statement = (s: Statement): void => {
    lineOf.set(s, lines.length + 1);
    if (s.kind === 'write') lines.push(`${s.place} = p;`);
    else if (s.kind === 'read') lines.push(`sink(${s.place});`);
    else if (s.kind === 'flag') lines.push(`flag = ${s.value};`);
    else if (s.kind === 'tag') lines.push(`${s.object}.tag = ${s.value};`);
    else if (s.kind === 'leave') lines.push(`if (${test(s.condition)}) return ${s.value};`);
    else if (s.kind === 'copy') lines.push(s.object === 's' ? 's = t;' : 't = s;');
    else if (s.kind === 'aim') lines.push(`o = &${s.object};`);
    else if (s.kind === 'loop') block(`for (int i = 0; i < ${s.bound}; i++) {`, s.body);
    else if (s.kind === 'call') {
      const [before, given, after] = {
        direct: ['', `&${s.object}, `, ''],
        stored: [`holder.data = &${s.object};`, '&holder, ', ''],
        global: [`current = &${s.object};`, '', 'current = 0;'],
      }[s.route];
      const call = `${s.route}${s.callee}(${given}${s.input})`;
      lines.push(`${before} ${s.isChecked ? `if (${call}) { ${after} return 1; }` : `${call};`} ${after}`);
    } else if (s.kind === 'if') {
      block(`if (${test(s.condition)}) {`, s.then);
      block('else {', s.otherwise);
    } else if (s.kind === 'switch') {
      lines.push(`switch (${s.name}) {`);
      s.arms.forEach(({ body, breaks }, index) => block(`case ${index}: {`, body, breaks ? '} break;' : '}'));
      lines.push('}');
    }
  };
  const locals = 'int x, y, flag = 0; struct data s, t, *o = &s; struct holder holder; s.tag = t.tag = 0;';
  block(`int run(int p, int q, int r) { ${locals}`, program.main, 'return 0; }');
  const files: Record<string, string> = { 'main.c': `${lines.join('\n')}\nstruct data *current;\n` };
  const functions = program.callees.flatMap((body, index) => {
    lines = [];
    block(`int direct${index}(struct data *o, int p) { int flag = 0;`, body, 'return 0; }');
    return [
      lines.join('\n'),
      `int stored${index}(struct holder *h, int p) { return direct${index}(h->data, p); }`,
      `int global${index}(int p) { return direct${index}(current, p); }`,
    ];
  });
  functions.forEach((text, index) => {
    const name = layout[index] ?? 'main.c';
    files[name] = `${files[name] ?? PRELUDE}\n${text}\n`;
  });
  return { files, lineOf };
}

/** How one place fared, over all runs, at one read or call of the main function. */
export interface Verdict {
  statement: Statement;
  place: string;
  wasSet: boolean;
  wasUnset: boolean;
}

interface Frame {
  numbers: Record<string, number>;
  aim: string;
  call?: Statement;
}

export function runEveryPath(program: Program): Verdict[] {
  const verdicts = new Map<Statement, Map<Statement, Verdict>>();
  let written = new Set<string>();
  let failed = new Set<Verdict>();
  let tags: Record<string, number> = {};
  const numberOf = (name: string | number, frame: Frame) =>
    typeof name === 'number' ? name : name === 'o->tag' ? tags[frame.aim]! : frame.numbers[name]!;
  const holds = (c: Condition, frame: Frame): boolean => {
    const value = numberOf(c.name, frame);
    const isTrue = { '==': value === c.value, '!=': value !== c.value, '<': value < c.value }[c.operator];
    return isTrue && (!c.and || holds(c.and, frame));
  };
  const read = (statement: Statement, place: string, access: Statement) => {
    const ofStatement = verdicts.get(statement) ?? new Map<Statement, Verdict>();
    const verdict = ofStatement.get(access) ?? { statement, place, wasSet: false, wasUnset: false };
    // A run that has gone wrong in a loop's first round is not excused by its second.
    if (!written.has(place)) failed.add(verdict);
    verdict[failed.has(verdict) ? 'wasUnset' : 'wasSet'] = true;
    verdicts.set(statement, ofStatement.set(access, verdict));
  };
  /** Gives the value returned, if the statements return. */
  const run = (body: Statement[], frame: Frame): number | undefined => {
    for (const s of body) {
      const returned = step(s, frame);
      if (returned !== undefined) return returned;
    }
    return undefined;
  };
  const step = (s: Statement, frame: Frame): number | undefined => {
    const place = 'place' in s ? s.place.replace('o->', `${frame.aim}.`) : '';
    if (s.kind === 'write') written.add(place);
    else if (s.kind === 'read') read(frame.call ?? s, place, s);
    else if (s.kind === 'flag') frame.numbers.flag = s.value;
    else if (s.kind === 'tag') tags[s.object] = numberOf(s.value, frame);
    else if (s.kind === 'aim') frame.aim = s.object;
    else if (s.kind === 'leave') return holds(s.condition, frame) ? s.value : undefined;
    else if (s.kind === 'if') return run(holds(s.condition, frame) ? s.then : s.otherwise, frame);
    else if (s.kind === 'copy') {
      tags[s.object] = tags[s.object === 's' ? 't' : 's']!;
      for (const field of FIELDS) {
        const isSet = written.has(`${s.object === 's' ? 't' : 's'}.${field}`);
        written[isSet ? 'add' : 'delete'](`${s.object}.${field}`);
      }
    } else if (s.kind === 'loop') {
      const rounds = numberOf(s.bound, frame);
      return run(Array.from({ length: Math.max(rounds, 0) }, () => s.body).flat(), frame);
    } else if (s.kind === 'switch') {
      const entered = frame.numbers[s.name]! < 0 ? [] : s.arms.slice(frame.numbers[s.name]);
      const count = entered.findIndex(({ breaks }) => breaks) + 1 || entered.length;
      return run(
        entered.slice(0, count).flatMap(({ body }) => body),
        frame,
      );
    } else if (s.kind === 'call') {
      const inner = { numbers: { p: numberOf(s.input, frame), flag: 0 }, aim: s.object, call: s };
      return run(program.callees[s.callee]!, inner) && s.isChecked ? 1 : undefined;
    }
    return undefined;
  };
  for (const p of INPUT_VALUES) {
    for (const q of INPUT_VALUES) {
      for (const r of INPUT_VALUES) {
        written = new Set();
        failed = new Set();
        tags = { s: 0, t: 0 };
        run(program.main, { numbers: { p, q, r, flag: 0 }, aim: 's' });
      }
    }
  }
  return [...verdicts.values()].flatMap((ofStatement) => [...ofStatement.values()]);
}
