import {
  describeExpression,
  enclosingFunction,
  everyValue,
  explain,
  isComparison,
  isOrdering,
  isScalar,
  numberOf,
  originOf,
  pointeeOf,
  recordOf,
  sameExpression,
  sameType,
  siteOf,
  someNode,
  storeNote,
  withoutCasts,
  type Expression,
  type Hazard,
  type Node,
  type NoteStep,
  type Report,
  type Return,
  type Rule,
  type RuleContext,
  type Type,
} from '../../src/rule-api.js';

export const danglingStorage: Rule = {
  id: 'dangling-storage',
  level: 'error',
  cwe: [562, 825],
  cert: ['DCL30-C', 'EXP54-CPP'],
  docs: {
    summary: 'The address of a local outlives it',
    problem:
      "The address of a local variable, or of a block's compound literal, is returned, is left in an out-parameter " +
      'or a global when the function returns, or is used after its block has ended.',
    examples: {
      language: 'c',
      wrong: `struct timeouts { int connect_ms; };

int connect_timeout(const struct timeouts *given)
{
    if (!given) {
        given = &(struct timeouts){ 500 };
    }
    return given->connect_ms;
}
`,
      right: `struct timeouts { int connect_ms; };

int connect_timeout(const struct timeouts *given)
{
    static const struct timeouts fallback = { 500 };
    if (!given) {
        given = &fallback;
    }
    return given->connect_ms;
}
`,
    },
    reason: 'The compiler reuses the storage as soon as the block ends, so the pointer leads to some other object.',
    exceptions: [
      {
        when: 'The object is static, or a compound literal at file scope.',
        code: 'const char *label(int n) { static char text[16]; snprintf(text, sizeof text, "%d", n); return text; }',
      },
      {
        when: 'The pointer is reset before the function returns, or a destructor or `cleanup` function may reset it.',
        code: `
int *current;
void run(void) { int depth = 0; current = &depth; step(); current = NULL; }`,
      },
      {
        when: '`main` leaves the address in a global.',
        code: `
int *current;
int main(void) { int depth = 0; current = &depth; return 0; }`,
      },
      {
        when: 'A function of the project is called after the store, and may be the only one to use it. That is `info`.',
        code: `
int *current;
static void step(void) { ++*current; }
void run(void) { int depth = 0; current = &depth; step(); }`,
      },
    ],
    equivalents: {
      gcc: '-Wreturn-local-addr, -Wdangling-pointer',
      clangTidy: 'clang-analyzer-core.StackAddressEscape',
      cppcheck: 'returnDanglingLifetime, invalidLifetime, autoVariables',
    },
  },
  visitors: {
    return: checkTemporary,
    hazard(hazard, context) {
      if (hazard.kind === 'address-returned') context.report(returned(hazard));
      if (hazard.kind === 'ended-use') context.report(usedAfterBlock(hazard));
      if (hazard.kind === 'address-left' && context.function?.symbol?.name !== 'main')
        context.report(leftBehind(hazard));
    },
  },
};

function outliveHelp({ place: { region } }: Hazard): string {
  const { variable } = region;
  const others = 'allocate it, or have the caller provide it';
  if (!variable)
    return region.origin?.kind === 'call' ? others : `put the values in a named \`static\` object, ${others}`;
  const isFixed =
    variable.storage === 'automatic' && (variable.type.kind !== 'array' || variable.type.length !== undefined);
  // A static is initialized once, and only from constants.
  const isPlain =
    !variable.initializer ||
    everyValue(variable.initializer, (value) => value.kind === 'string' || numberOf(value) !== undefined);
  return isFixed && isPlain ? `${others}; or make it \`static\`, if all calls may share it` : others;
}

/** `const int &at(int i) { return 0; }` */
function checkTemporary({ value }: Return, context: RuleContext): void {
  const result = context.function?.result;
  if (!value || result?.kind !== 'reference' || !isTemporaryFor(value, result.referent)) return;
  context.report({
    at: value,
    message: `this returns a reference to a temporary, made from \`${describeExpression(value)}\``,
    label: 'it is gone once the function returns',
    help: 'return by value, or return an object that lives on',
  });
}

function isTemporaryFor(value: Expression, referent: Type): boolean {
  switch (value.kind) {
    case 'literal':
    case 'enumerator':
      return isScalar(referent) || referent.kind === 'record';
    case 'binary':
      return [value.left.type, value.right.type, referent].every(isScalar);
    case 'string':
      return referent.kind === 'record';
    case 'temporary':
      return value.form !== 'compound-literal' && referent.kind !== 'unknown' && sameType(value.type, referent);
    default:
      return false;
  }
}

function returned(hazard: Hazard): Report {
  return {
    ...explain(hazard, birthOf(hazard), storeNote(hazard, 'its address is stored here'), ''),
    message: `this returns the address of ${describeObject(hazard)}${hazard.isCertain ? '' : ' on some paths'}`,
    label: 'it is gone once the function returns',
    help: outliveHelp(hazard),
  };
}

function leftBehind(hazard: Hazard): Report {
  const { region } = hazard.container ?? hazard.place;
  const where = region.variable ? `\`${region.variable.name}\`` : "the caller's memory";
  const isFilledWhole = hazard.site.kind === 'assignment' && hazard.site.target.kind === 'dereference';
  const isOutParameter = !region.variable && (isFilledWhole || !recordOf(pointeeOf(region.type)));
  return {
    ...explain(hazard, birthOf(hazard), [], ''),
    doubts: [
      ...hazard.doubts,
      ...(isMarker(hazard) || (!isOutParameter && hasServedItsTurn(hazard)) ? [{ kind: 'reset-later' } as const] : []),
    ],
    message: `the address of ${describeObject(hazard)} is still in ${where} when the function returns`,
    // Nothing here shows that anybody reads a global or a field afterwards. An out-parameter is there to be read.
    level: isOutParameter ? 'error' : 'warning',
    label: 'this pointer outlives what it points at',
    help: isOutParameter ? outliveHelp(hazard) : `reset the pointer before returning, or ${outliveHelp(hazard)}`,
  };
}

/** The function looks for the address again, so it stands for a state such as "deleted". */
function isMarker({ site }: Hazard): boolean {
  const body = enclosingFunction(site)?.body;
  const address = site.kind === 'assignment' ? withoutCasts(site.value) : undefined;
  if (!body || address?.kind !== 'address') return false;
  const isAddress = (side: Expression): boolean => sameExpression(withoutCasts(side), address);
  return someNode(
    body,
    (node) => node.kind === 'binary' && isComparison(node.operator) && [node.left, node.right].some(isAddress),
  );
}

/** The address was stored for a function that is called next, or only to be compared. */
function hasServedItsTurn({ site }: Hazard): boolean {
  const body = enclosingFunction(site)?.body;
  if (!body || site.kind !== 'assignment') return false;
  const { start } = siteOf(site.last);
  const isLaterCall = (node: Node): boolean =>
    node.kind === 'call' && !node.symbol?.behaviour && siteOf(node.first).start > start;
  const isOrdered = (node: Node): boolean =>
    node.kind === 'binary' &&
    isOrdering(node.operator) &&
    [node.left, node.right].some((side) => sameExpression(side, site.target));
  return someNode(body, (node) => isLaterCall(node) || isOrdered(node));
}

function usedAfterBlock(hazard: Hazard): Report {
  const end = hazard.mark ? [{ at: hazard.mark.origin, message: 'its life ends here' }] : [];
  return {
    ...explain(hazard, birthOf(hazard), [...storeNote(hazard, 'its address is stored here'), ...end], ''),
    message: `this uses ${describeObject(hazard)} after its block has ended`,
    label: 'the pointer dangles',
    help: 'declare the object in the block that uses the pointer',
  };
}

function birthOf(hazard: Hazard): NoteStep | undefined {
  const at = originOf(hazard);
  return at && { at, message: 'this has automatic storage' };
}

function describeObject({ place: { region } }: Hazard): string {
  if (region.variable)
    return `the ${region.variable.storage === 'parameter' ? 'parameter' : 'local'} \`${region.variable.name}\``;
  return region.origin?.kind === 'call' ? 'stack memory' : 'a compound literal';
}
