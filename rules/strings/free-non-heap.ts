import {
  calleeName,
  conditionsAround,
  explain,
  isVariable,
  originOf,
  someNode,
  storeNote,
  withoutCasts,
  type Expression,
  type Hazard,
  type Rule,
} from '../../src/rule-api.js';

export const freeNonHeap: Rule = {
  id: 'free-non-heap',
  level: 'error',
  cwe: [590],
  cert: ['MEM34-C', 'MEM51-CPP'],
  docs: {
    summary: 'Memory that did not come from the heap is freed',
    problem:
      '`free`, `realloc` or `delete`, or a function that passes its argument on to them, is given a string literal, ' +
      'a local, a static, a compound literal or `alloca` memory, directly or through a variable or field.',
    examples: {
      language: 'c',
      wrong: `#include <stdlib.h>
#include <string.h>

char *shell_for(const char *wanted)
{
    char *shell = "nologin";
    free(shell);
    return strdup(wanted);
}
`,
      right: `#include <stdlib.h>
#include <string.h>

char *shell_for(const char *wanted)
{
    char *shell = strdup("nologin");
    free(shell);
    return strdup(wanted);
}
`,
    },
    reason: 'The allocator takes the bytes before the pointer for its own records. It aborts, or corrupts the heap.',
    exceptions: [
      {
        when: 'A test or a flag tells the heap from the rest.',
        code: `
char small[64];
char *p = size > sizeof small ? malloc(size) : small;
if (p != small) free(p);`,
      },
      {
        when: 'The pointer may lead to the heap too, and the `free` stands under a condition that cannot be decided.',
        code: `
char *name = wanted() ? strdup("user") : "root";
if (is_owned(name)) free(name);`,
      },
    ],
    equivalents: {
      gcc: '-Wfree-nonheap-object',
      clangTidy: 'clang-analyzer-unix.Malloc',
      cppcheck: 'autovarInvalidDeallocation',
    },
  },
  visitors: {
    hazard(hazard, context) {
      if (hazard.kind !== 'non-heap-free' || isToldApart(hazard)) return;
      const origin = originOf(hazard);
      const start = origin && origin !== hazard.site ? { at: origin, message: 'this is not heap memory' } : undefined;
      const actor = hazard.callee ? calleeName(hazard.callee.call) : 'delete';
      context.report({
        ...explain(hazard, start, storeNote(hazard, 'the pointer is set to it here'), 'frees it'),
        message: `\`${actor}\` is given ${describeObject(hazard)}${hazard.isCertain ? '' : ' on some paths'}`,
        label: 'this was never allocated',
        help: 'release only what was allocated, or start from a copy on the heap',
      });
    },
  },
};

/** `if (full && p == small) … else grow(p)`: the author tells the two apart, by more than we can relate. */
function isToldApart({ isCertain, site, place: { region } }: Hazard): boolean {
  const namesBuffer = (condition: Expression): boolean =>
    someNode(condition, (node) => isVariable(node, region.variable));
  return (
    !isCertain && conditionsAround(site).some((test) => withoutCasts(test).kind === 'logical' && namesBuffer(test))
  );
}

function describeObject({ place: { region } }: Hazard): string {
  if (region.variable) return `the ${region.storage === 'static' ? 'static' : 'local'} \`${region.variable.name}\``;
  if (region.storage === 'literal') return 'a string literal';
  if (region.remote) return `the static \`${region.remote.name}\``;
  return region.origin?.kind === 'call' ? 'stack memory' : 'a compound literal';
}
