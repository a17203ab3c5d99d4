// Random small programs, and the truth about their reads, found by running them on every input.

import fc from 'fast-check';

const FIELDS = ['a', 'b', 'c'];
const INPUTS = ['p', 'q', 'r'];
const CONSTANTS = [0, 1, 2];
/** One for each way in which an input can relate to the constants. */
const INPUT_VALUES = [-1, 0, 1, 2, 3];
const CALLEES = 2;

interface Condition {
  name: string;
  operator: '==' | '!=' | '<';
  value: number;
  and?: Condition;
}

type Statement =
  | { kind: 'write' | 'read'; place: string }
  | { kind: 'flag'; value: number }
  | { kind: 'if'; condition: Condition; then: Statement[]; otherwise: Statement[] }
  | { kind: 'loop'; bound: string | number; body: Statement[] }
  | { kind: 'switch'; name: string; arms: { body: Statement[]; breaks: boolean }[] }
  | { kind: 'call'; callee: number; object: string; input: string; isChecked: boolean }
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
  const simple = { name: fc.constantFrom(...inputs, 'flag'), operator: fc.constantFrom('==', '!=', '<'), value };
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
      { weight: 2, arbitrary: fc.record({ kind: kind('call'), callee, object, input, isChecked: fc.boolean() }) },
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

/** The source, with the line of each read and call. */
export function print(program: Program) {
  const lines = ['struct data { int a, b, c; };', 'void sink(int value);'];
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
    else if (s.kind === 'leave') lines.push(`if (${test(s.condition)}) return ${s.value};`);
    else if (s.kind === 'copy') lines.push(s.object === 's' ? 's = t;' : 't = s;');
    else if (s.kind === 'aim') lines.push(`o = &${s.object};`);
    else if (s.kind === 'loop') block(`for (int i = 0; i < ${s.bound}; i++) {`, s.body);
    else if (s.kind === 'call') {
      const call = `callee${s.callee}(&${s.object}, ${s.input})`;
      lines.push(s.isChecked ? `if (${call}) return 1;` : `${call};`);
    } else if (s.kind === 'if') {
      block(`if (${test(s.condition)}) {`, s.then);
      block('else {', s.otherwise);
    } else if (s.kind === 'switch') {
      lines.push(`switch (${s.name}) {`);
      s.arms.forEach(({ body, breaks }, index) => block(`case ${index}: {`, body, breaks ? '} break;' : '}'));
      lines.push('}');
    }
  };
  program.callees.forEach((body, index) =>
    block(`static int callee${index}(struct data *o, int p) { int flag = 0;`, body, 'return 0; }'),
  );
  block('int run(int p, int q, int r) { int x, y, flag = 0; struct data s, t, *o = &s;', program.main, 'return 0; }');
  return { source: lines.join('\n') + '\n', lineOf };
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
  const holds = (c: Condition, frame: Frame): boolean => {
    const value = frame.numbers[c.name]!;
    const isTrue = { '==': value === c.value, '!=': value !== c.value, '<': value < c.value }[c.operator];
    return isTrue && (!c.and || holds(c.and, frame));
  };
  const read = (statement: Statement, place: string, access: Statement) => {
    const ofStatement = verdicts.get(statement) ?? new Map<Statement, Verdict>();
    const verdict = ofStatement.get(access) ?? { statement, place, wasSet: false, wasUnset: false };
    verdict[written.has(place) ? 'wasSet' : 'wasUnset'] = true;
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
    else if (s.kind === 'aim') frame.aim = s.object;
    else if (s.kind === 'leave') return holds(s.condition, frame) ? s.value : undefined;
    else if (s.kind === 'if') return run(holds(s.condition, frame) ? s.then : s.otherwise, frame);
    else if (s.kind === 'copy') {
      for (const field of FIELDS) {
        const isSet = written.has(`${s.object === 's' ? 't' : 's'}.${field}`);
        written[isSet ? 'add' : 'delete'](`${s.object}.${field}`);
      }
    } else if (s.kind === 'loop') {
      const rounds = typeof s.bound === 'number' ? s.bound : frame.numbers[s.bound]!;
      return run(Array.from({ length: Math.max(rounds, 0) }, () => s.body).flat(), frame);
    } else if (s.kind === 'switch') {
      const entered = frame.numbers[s.name]! < 0 ? [] : s.arms.slice(frame.numbers[s.name]);
      const count = entered.findIndex(({ breaks }) => breaks) + 1 || entered.length;
      return run(
        entered.slice(0, count).flatMap(({ body }) => body),
        frame,
      );
    } else if (s.kind === 'call') {
      const inner = { numbers: { p: frame.numbers[s.input]!, flag: 0 }, aim: s.object, call: s };
      return run(program.callees[s.callee]!, inner) && s.isChecked ? 1 : undefined;
    }
    return undefined;
  };
  for (const p of INPUT_VALUES) {
    for (const q of INPUT_VALUES) {
      for (const r of INPUT_VALUES) {
        written = new Set();
        run(program.main, { numbers: { p, q, r, flag: 0 }, aim: 's' });
      }
    }
  }
  return [...verdicts.values()].flatMap((ofStatement) => [...ofStatement.values()]);
}
