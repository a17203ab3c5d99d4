// Using a union's member of class type that nothing has constructed.

import {
  accessOf,
  ancestors,
  constructorsOf,
  defineSurvey,
  definitionOf,
  describeExpression,
  describeType,
  fieldKey,
  hasTrivialDefaultConstruction,
  innermostElement,
  isDeferred,
  isGuarded,
  isOwnObject,
  isVariable,
  mayPlace,
  methodsCalledBy,
  nodesIn,
  nonTrivialClass,
  recordOf,
  someNode,
  writtenValue,
  type Expression,
  type Field,
  type FunctionDefinition,
  type Initializer,
  type Member,
  type Node,
  type RecordInfo,
  type Rule,
  type RuleContext,
  type Type,
  type Variable,
} from '../../src/rule-api.js';

/** The fields that lead from an object to the union's member. */
type Path = readonly Field[];
type IsObject = (node: Node) => boolean;

const ID = 'inactive-union-member';
/** Constructors and methods are followed this deep. */
const MAX_DEPTH = 5;

const isThis: IsObject = (node) => node.kind === 'this';

function needsConstruction(field: Field | undefined): field is Field {
  return (
    field?.owner.keyword === 'union' &&
    nonTrivialClass(field.type) !== undefined &&
    !hasTrivialDefaultConstruction(field.type)
  );
}

function isUse(member: Member): boolean {
  return !['escape', 'none'].includes(accessOf(member));
}

/** Whether this mention of the object may construct the member at the end of the path. */
function mayActivate(object: Node, path: Path, depth: number): boolean {
  const { parent } = object;
  if (path.length === 0) return object.kind !== 'member' || accessOf(object) === 'escape';
  if (parent?.kind === 'dereference') return mayActivate(parent, path, depth);
  if (parent?.kind !== 'member')
    return !('constant' in object) || object.type.kind === 'pointer' || !['none', 'read'].includes(accessOf(object));
  if (parent.field) return parent.field === path[0] && mayActivate(parent, path.slice(1), depth);
  const record = recordOf(parent.object.type);
  const methods = record && parent.parent?.kind === 'call' ? methodsCalledBy(parent.parent, record) : [];
  return (
    methods.length === 0 ||
    methods.some(
      ({ definition, method }) => !method?.isConst && (!definition || bodyMayActivate(definition, path, depth + 1)),
    )
  );
}

function mayActivateAt(node: Node, isObject: IsObject, path: Path, depth: number): boolean {
  const member = path.at(-1);
  return isObject(node) ? mayActivate(node, path, depth) : member !== undefined && mayPlace(node, member.type);
}

function isNamedInSkippedCode({ skippedNames }: FunctionDefinition, path: Path): boolean {
  return skippedNames.has('new') || path.some(({ name }) => skippedNames.has(name));
}

function bodyMayActivate(definition: FunctionDefinition, path: Path, depth: number): boolean {
  if (depth > MAX_DEPTH || isNamedInSkippedCode(definition, path)) return true;
  return someNode(definition, (node) => mayActivateAt(node, isThis, path, depth));
}

/** Whether the member may be alive once an object of this type is initialized. */
function startsActive(type: Type, initializer: Initializer | undefined, path: Path, depth: number): boolean {
  const [field] = path;
  const record = recordOf(type);
  if (!field || !record?.isComplete || field.owner !== record || initializer?.kind === 'value-initializer') return true;
  if (initializer?.kind === 'list-initializer') {
    const entry = initializer.entries.findLast(({ slot }) => slot === field);
    if (entry) return startsActive(field.type, entry.initializer, path.slice(1), depth);
    if (initializer.isUncertain || (record.keyword === 'union' && initializer.entries.length > 0))
      return initializer.isUncertain;
    return field.index === 0 || defaultsActive(path, depth);
  }
  const defaults = constructorsOf(record).filter((symbol) => symbol.type.parameters?.length === 0);
  const symbol = initializer?.symbol ?? (initializer?.arguments.length ? undefined : defaults[0]);
  if (!symbol)
    return constructorsOf(record).length > 0 || Boolean(initializer?.arguments.length) || defaultsActive(path, depth);
  if (symbol.method?.isDefaulted) return !defaults.includes(symbol) || defaultsActive(path, depth);
  const { definition } = symbol;
  return !definition || listActivates(definition, path, depth + 1) || bodyMayActivate(definition, path, depth + 1);
}

function defaultsActive([field, ...rest]: Path, depth: number): boolean {
  if (!field || (field.owner.keyword === 'union' && !field.initializer)) return !field;
  return startsActive(field.type, field.initializer, rest, depth);
}

/** The list may name a member of an anonymous union directly, and a delegation may do anything. */
function listActivates({ memberInitializers }: FunctionDefinition, path: Path, depth: number): boolean {
  for (const { field, initializer } of memberInitializers) {
    if (!field && [undefined, path[0]?.owner].includes(recordOf(initializer.type))) return true;
    const index = field ? path.indexOf(field) : -1;
    if (field && index >= 0)
      return depth > MAX_DEPTH || startsActive(field.type, initializer, path.slice(index + 1), depth);
  }
  return defaultsActive(path, depth);
}

/** Nothing that may run before the use may construct the member, and no earlier use was already wrong. */
function isFirstTouch(use: Member, definition: FunctionDefinition, isObject: IsObject, path: Path): boolean {
  const loop = [...ancestors(use)].findLast(({ kind }) => kind === 'loop' || kind === 'range-loop');
  const activates = (node: Node): boolean => mayActivateAt(node, isObject, path, 0);
  const nodes = nodesIn(definition);
  const isSameUse = (node: Node): boolean =>
    node.kind === 'member' && node.field === use.field && someNode(node, isObject) && isUse(node);
  return (
    !isNamedInSkippedCode(definition, path) &&
    !nodes.some(({ kind }) => kind === 'goto') &&
    !(loop && someNode(loop, activates)) &&
    !nodes.slice(0, nodes.indexOf(use)).some((node) => activates(node) || isSameUse(node))
  );
}

/** A local object, or a local pointer to one that `new` has just made. */
function localBehind(
  object: Expression,
  context: RuleContext,
): { variable: Variable; initializer: Initializer | undefined } | undefined {
  const named = object.kind === 'dereference' ? object.operand : object;
  if (named.kind !== 'variable' || named.variable.storage !== 'automatic') return undefined;
  const { variable } = named;
  if (named === object)
    return variable.type.kind === 'record' ? { variable, initializer: variable.initializer } : undefined;
  const made = writtenValue(variable.initializer);
  const isFresh =
    made?.kind === 'new' &&
    !made.count &&
    recordOf(made.allocated) === recordOf(object.type) &&
    definitionOf(named, context) === made;
  return isFresh ? { variable, initializer: made.initializer } : undefined;
}

/** No method of the class, all of them in sight, constructs the member. */
function neverActivates(record: RecordInfo, path: Path): boolean {
  if (!record.isComplete || path[0]?.owner !== record || defaultsActive(path, 0)) return false;
  const methods = record.methods.filter(({ method }) => !method?.isDeleted && !method?.isDefaulted);
  return (
    methods.some(({ method }) => method?.role === 'constructor') &&
    methods.every(
      ({ definition }) => definition && !listActivates(definition, path, 0) && !bodyMayActivate(definition, path, 0),
    )
  );
}

/** The questions under which the member was never constructed; nothing if it may have been. */
function isInactive(use: Member, field: Field, definition: FunctionDefinition, context: RuleContext): boolean {
  const path: Field[] = [];
  let object: Expression = use;
  for (; object.kind === 'member' && object.field; object = object.object) path.unshift(object.field);
  if (isOwnObject(object)) {
    const method = definition.symbol?.method;
    if (!method || method.owner !== path[0]?.owner || !isFirstTouch(use, definition, isThis, path)) return false;
    if (method.role === 'constructor') return !listActivates(definition, path, 0);
    // Reads and the destructor follow a tag, so the mistake is where a value is stored.
    if (accessOf(use) !== 'write' || !neverActivates(method.owner, path)) return false;
    return path.every((step) => {
      const { facts, isComplete } = step.isUnnamed ? { facts: [], isComplete: true } : context.survey(ESCAPES, step);
      return isComplete && !facts.some((key) => key === fieldKey(field));
    });
  }
  const local = localBehind(object, context);
  if (!local || startsActive(object.type, local.initializer, path, 0)) return false;
  const isObject: IsObject = (node) => isVariable(node, local.variable);
  const followsTag = isGuarded(use, (condition) => someNode(condition, isObject));
  return !followsTag && isFirstTouch(use, definition, isObject, path);
}

/** The keys of the members that may be constructed through an address that gets out. */
const ESCAPES = defineSurvey<string>(`${ID} escapes`, {
  member(use, context) {
    if (use.name !== context.sought || accessOf(use) !== 'escape') return;
    const union = recordOf(innermostElement(use.type));
    for (const member of union?.keyword === 'union' ? union.fields : [use.field]) {
      if (needsConstruction(member)) context.found(fieldKey(member));
    }
  },
});

export const inactiveUnionMember: Rule = {
  id: ID,
  level: 'error',
  cwe: [665, 908],
  cert: ['EXP54-CPP'],
  docs: {
    summary: 'A union member of class type is used although it was never constructed',
    problem:
      'A union does not construct its members. The rule reports the first use of a member of non-trivial class type ' +
      'in a local or freshly allocated object, or in a constructor, where nothing has constructed it. It also reports ' +
      'a method that assigns to such a member when nothing in the project ever constructs it.',
    examples: {
      language: 'c++',
      wrong:
        '#include <string>\n\nunion Value {\n    int number;\n    std::string text;\n' +
        '    explicit Value(const char *from) { text = from; }\n    ~Value() {}\n};\n',
      right:
        '#include <string>\n\nunion Value {\n    int number;\n    std::string text;\n' +
        '    explicit Value(const char *from) : text(from) {}\n    ~Value() {}\n};\n',
    },
    reason:
      "Assignment and every other method read the object's pointers, which hold garbage or another member's bytes.",
    exceptions: [
      {
        when: 'Placement `new` constructs the member first, or other code gets the object and may do so.',
        code: `
union Value { std::string text; int number; Value() {} ~Value() {} };
void f() { Value value; new (&value.text) std::string; value.text = "a"; }`,
      },
      {
        when: 'The member has a trivial type.',
        code: `
union Value { std::string text; int number; Value() {} ~Value() {} };
void f() { Value value; value.number = 1; }`,
      },
      {
        when: 'The object comes from a caller, is static, or was tested first.',
        code: `
union Value { std::string text; int number; Value() {} ~Value() {} };
void set(Value &value) { value.text = "a"; }`,
      },
    ],
  },
  asks: [ESCAPES],
  visitors: {
    member(use, context) {
      const { field } = use;
      const definition = context.function;
      if (context.language !== 'c++' || !field || use.type.kind !== 'record' || !definition) return;

      if (!needsConstruction(field) || !isUse(use) || isDeferred(use)) return;
      if (!isInactive(use, field, definition, context)) return;
      const [name, type] = [describeExpression(use), describeType(field.type)];
      context.report({
        at: use,
        message: `\`${name}\` is used, but this \`${type}\` was never constructed`,
        notes: [{ at: field.at, message: 'a union does not construct its members' }],
        help: `construct it first: \`new (&${name}) ${type}(…)\`, or use \`std::variant\``,
      });
    },
  },
};
