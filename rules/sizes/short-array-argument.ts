// An array passed to a function that needs more elements than it has.

import {
  calleeName,
  calleeTypeOf,
  capacityBehind,
  constantOf,
  counted,
  countedArgumentsOf,
  declaredDemands,
  demandsOf,
  pointeeOf,
  sameType,
  sizeOf,
  withoutCasts,
  type Call,
  type Capacity,
  type Demand,
  type Doubt,
  type Expression,
  type FunctionType,
  type Location,
  type Rule,
  type RuleContext,
  type Type,
} from '../../src/rule-api.js';

/** What an argument offers, in the callee's elements. */
interface Supply {
  /** Where it alone is at fault. */
  argument?: Expression;
  readonly capacity: Capacity;
  readonly length: number;
  readonly noun: string;
}

/** Structs and their members are passed by address all the time. Sizing them all would cost more than the rule finds. */
function mayBeShortArray(argument: Expression, element: Type): boolean {
  const value = withoutCasts(argument);
  // Text is passed all the time too, and is read up to its terminator.
  if (value.kind === 'string') return element.kind !== 'integer' || element.name !== 'char';
  if (value.type.kind === 'array') return true;
  const isMember = value.kind === 'address' && value.operand.kind === 'member';
  return !isMember && element.kind !== 'record' && pointeeOf(value.type)?.kind !== 'record';
}

function supplyOf(argument: Expression, element: Type, context: RuleContext): Supply | undefined {
  const stride = element.kind === 'void' ? 1 : sizeOf(element, context.target);
  const capacity = stride ? capacityBehind(argument, context) : undefined;
  if (!capacity || !stride) return undefined;
  // `&v.x` as the first of `x`, `y` and `z` is a pun, and no short array.
  const bytes = capacity.field && capacity.type.kind !== 'array' ? capacity.objectBytes : capacity.bytes;
  const own = pointeeOf(argument.type);
  const noun = stride === 1 && !(own && sameType(own, element)) ? 'byte' : 'element';
  return bytes < Infinity ? { capacity, length: Math.floor(bytes / stride), noun } : undefined;
}

function report(
  call: Call,
  { argument, capacity, length, noun }: Supply,
  need: string,
  context: RuleContext,
  site: Location | undefined,
  doubts: readonly Doubt[] = [],
): void {
  const notes = capacity.at ? [{ at: capacity.at, message: `${capacity.name} gets its size here` }] : [];
  context.report({
    at: call,
    argument,
    doubts,
    message: `${capacity.name} has ${counted(length, noun)}${capacity.offset > 0 ? ' left' : ''}, but \`${calleeName(call)}\` ${need}`,
    notes: site ? [...notes, { at: site, message: 'this goes past its end' }] : notes,
    help: 'pass a larger array',
  });
}

function checkFixedDemands(
  call: Call,
  type: FunctionType,
  declared: readonly Demand[],
  at: number,
  context: RuleContext,
): void {
  const { symbol } = call;
  const argument = call.arguments[at];
  const parameter = type.parameters?.[at];
  const element = parameter && pointeeOf(parameter);
  if (!argument || !element) return;
  if (declared.length === 0 && (symbol?.behaviour || !mayBeShortArray(argument, element))) return;
  const supply = supplyOf(argument, element, context);
  if (!supply) return;

  const shown = demandsOf(call, context.unit);
  const counts = [...declared, ...shown].flatMap(({ parameter: index, count, site }) =>
    index === at && typeof count === 'number' ? [{ count, site }] : [],
  );
  const [largest] = counts.sort((a, b) => b.count - a.count);
  if (largest && largest.count > supply.length) {
    return report(
      call,
      { ...supply, argument },
      `${largest.site ? 'uses' : 'is declared to need'} ${largest.count}`,
      context,
      largest.site,
    );
  }
  // A count beside it may say how much of the array is used.
  const isCounted = type.parameters?.some((other, index) => Math.abs(index - at) === 1 && other.kind === 'integer');
  const length = parameter.kind === 'array' && symbol && !isCounted ? (parameter.length ?? 0) : 0;
  if (length > supply.length && !context.unit.hasBody(call))
    report(call, { ...supply, argument }, `is declared to take ${length}`, context, undefined, [
      { kind: 'declared-length', name: calleeName(call) },
    ]);
}

/** `sum(three_values, 4)` */
function checkCounts(call: Call, context: RuleContext): void {
  const mayFallShort = (pointer: Expression, count: Expression): boolean => {
    const element = pointeeOf(pointer.type);
    const wanted = (element && mayBeShortArray(pointer, element) && constantOf(count, context)) || 0n;
    return wanted > 1n && element !== undefined && wanted > (supplyOf(pointer, element, context)?.length ?? Infinity);
  };
  for (const { pointer, count, element, site } of countedArgumentsOf(call, context, mayFallShort)) {
    const supply = supplyOf(pointer, element, context);
    const wanted = constantOf(count, context) ?? 0n;
    if (supply && wanted > supply.length) report(call, supply, `is told to use ${wanted}`, context, site);
  }
}

export const shortArrayArgument: Rule = {
  id: 'short-array-argument',
  level: 'error',
  cwe: [119, 805],
  cert: ['ARR30-C', 'ARR38-C'],
  yieldsTo: ['sizeof-as-count', 'sizeof-pointer', 'copy-overrun'],
  dependsOnSizes: true,
  docs: {
    summary: 'An argument with fewer elements than the function needs',
    problem:
      'The function declares `T a[static N]`, or on every call uses an element that the argument does not have: by a ' +
      'constant index, in a counted loop, in a `memcpy` or the like, or in a function that it passes the array on to.',
    examples: {
      language: 'c',
      wrong:
        'static void set_opaque(float *color)\n{\n    color[3] = 1.0f;\n}\n\nfloat red(void)\n{\n    float color[3] = { 1, 0, 0 };\n\n    set_opaque(color);\n    return color[0];\n}\n',
      right:
        'static void set_opaque(float *color)\n{\n    color[3] = 1.0f;\n}\n\nfloat red(void)\n{\n    float color[4] = { 1, 0, 0 };\n\n    set_opaque(color);\n    return color[0];\n}\n',
    },
    reason: "The callee reads or overwrites whatever lies behind the caller's array.",
    exceptions: [
      {
        when: "The argument's size is not known, or it is a last member behind a pointer.",
        code: `
int fourth(const int a[static 4]) { return a[3]; }
int call(const int *values) { return fourth(values); }`,
      },
      {
        when: 'The use depends on a condition.',
        code: `
int last(const int *a, int is_long) { return is_long ? a[3] : a[1]; }
int call(void) { int pair[2] = { 1, 2 }; return last(pair, 0); }`,
      },
      {
        when: 'The body uses fewer elements than a plain `a[N]` declares.',
        code: `
int first(const int a[4]) { return a[0]; }
int call(void) { int pair[2] = { 1, 2 }; return first(pair); }`,
      },
    ],
    equivalents: { gcc: '-Wstringop-overflow', clangTidy: 'clang-diagnostic-array-bounds', cppcheck: 'argumentSize' },
  },
  visitors: {
    call(call, context) {
      const type = calleeTypeOf(call);
      if (!type?.parameters) return;
      const declared = declaredDemands(type);
      for (const at of type.parameters.keys()) checkFixedDemands(call, type, declared, at, context);
      checkCounts(call, context);
    },
  },
};
