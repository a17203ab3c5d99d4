// Prints a syntax tree on one line, with every operation in parentheses and every type spelt from the outside in.

import type * as ast from '../../src/syntax/ast.js';

const list = (items: readonly string[]) => items.join(', ');
const words = (...parts: (string | false | undefined)[]) => parts.filter(Boolean).join(' ');
const expressions = (items: readonly ast.Expression[]) => list(items.map(printExpression));

function printName(name: ast.Name): string {
  const part = ({ text, templateArguments }: ast.NamePart) =>
    templateArguments ? `${text}<${expressions(templateArguments)}>` : text;
  return (name.isGlobal ? '::' : '') + [...name.qualifiers, name].map(part).join('::');
}

function printAttributes(attributes: readonly ast.Attribute[]): string {
  const print = ({ name, argument }: ast.Attribute) => `@${name}${argument ? `(${printExpression(argument)})` : ''}`;
  return [...new Set(attributes.map(print))].join(' ');
}

function printParameter({ name, type, defaultValue }: ast.Parameter): string {
  return words(name && `${name.text}:`, printType(type), defaultValue && `= ${printExpression(defaultValue)}`);
}

function printType(type: ast.Type): string {
  return words(type.isConst && 'const', type.isVolatile && 'volatile', printUnqualified(type));
}

function printUnqualified(type: ast.Type): string {
  switch (type.kind) {
    case 'builtin':
      return type.name;
    case 'named':
      return printName(type.name);
    case 'auto':
      return 'auto';
    case 'opaque-type':
      return '?';
    case 'typeof':
      return `typeof(${printExpression(type.operand)})`;
    case 'pointer':
      return `*${printType(type.pointee)}`;
    case 'reference':
      return `${type.isRvalue ? '&&' : '&'}${printType(type.referent)}`;
    case 'array':
      return `[${words(type.isStatic && 'static', type.length && printExpression(type.length))}]${printType(type.element)}`;
    case 'function': {
      const parameters = [...(type.parameters?.map(printParameter) ?? ['?']), ...(type.isVariadic ? ['...'] : [])];
      return `fn(${list(parameters)}) ${printType(type.result)}`;
    }
    case 'record':
      return words(
        type.keyword,
        type.name && printName(type.name),
        type.bases.length > 0 &&
          `: ${list(type.bases.map((base) => words(base.isVirtual && 'virtual', printType(base.type))))}`,
        type.members && words('{', ...type.members.map(printStatement), !type.isComplete && '…', '}'),
        printAttributes(type.attributes),
      );
    case 'enum': {
      const print = ({ name, value }: ast.Enumerator) => words(name.text, value && `= ${printExpression(value)}`);
      return words(
        type.isScoped ? 'enum class' : 'enum',
        type.name && printName(type.name),
        type.underlying && `: ${printType(type.underlying)}`,
        type.enumerators && `{${list(type.enumerators.map(print))}}`,
      );
    }
  }
}

function printDesignator(designator: ast.Designator): string {
  if ('name' in designator)
    return designator.form === 'field' ? `.${designator.name.text}` : `${designator.name.text}:`;
  return `[${words(printExpression(designator.index), designator.form === 'range' && `... ${printExpression(designator.end)}`)}]`;
}

export function printExpression(node: ast.Initializer | ast.Designated): string {
  const print = printExpression;
  switch (node.kind) {
    case 'literal':
    case 'this':
      return node.first.text;
    case 'string':
      return node.pieces.map(({ text }) => text).join('');
    case 'name':
      return printName(node.name);
    case 'parenthesized':
      return print(node.operand);
    case 'opaque':
      return `opaque(${expressions(node.operands)})`;
    case 'type':
      return `type(${printType(node.type)})`;
    case 'member':
      return `${print(node.object)}${node.isArrow ? '->' : '.'}${printName(node.name)}`;
    case 'index':
      return `${print(node.base)}[${print(node.index)}]`;
    case 'unary':
      return `(${node.operator}${print(node.operand)})`;
    case 'update':
      return node.isPrefix ? `(${node.operator}${print(node.operand)})` : `(${print(node.operand)}${node.operator})`;
    case 'binary':
      return `(${print(node.left)} ${node.operator} ${print(node.right)})`;
    case 'conditional':
      return `(${words(print(node.condition), '?', node.whenTrue && print(node.whenTrue), ':', print(node.whenFalse))})`;
    case 'assignment':
      return `(${print(node.target)} ${node.operator ?? ''}= ${print(node.value)})`;
    case 'cast':
      return `cast(${printType(node.type)}, ${print(node.operand)})`;
    case 'call':
      return `${print(node.callee)}(${expressions(node.arguments)})`;
    case 'sizeof':
    case 'alignof':
      return `${node.kind}(${print(node.operand)})`;
    case 'offsetof':
      return `offsetof(${printType(node.type)}, ${print(node.member)})`;
    case 'compound-literal':
      return `${node.isFunctional ? printType(node.type) : `(${printType(node.type)})`}${print(node.list)}`;
    case 'list':
      return `{${list(node.items.map(print))}}`;
    case 'designated':
      return `${node.designators.map(printDesignator).join('')} = ${print(node.value)}`;
    case 'arguments':
      return `(${expressions(node.arguments)})`;
    case 'new': {
      const placement = node.placement.length > 0 && `(${expressions(node.placement)})`;
      const count = node.count && `[${print(node.count)}]`;
      return `(${words('new', placement, printType(node.type), count, node.initializer && print(node.initializer))})`;
    }
    case 'delete':
    case 'throw':
      return `(${words(node.kind, node.operand && print(node.operand))})`;
    case 'lambda': {
      const captures = node.captures.map(({ name, isByReference, initializer }) =>
        words((isByReference ? '&' : '') + name.text, initializer && `= ${print(initializer)}`),
      );
      return `[${list([...(node.defaultCapture ?? ''), ...captures])}] ${printType(node.type)} ${printStatement(node.body)}`;
    }
    case 'statement-expression':
      return `(${printStatement(node.body)})`;
  }
}

function printDeclarator({ name, bindings, type, initializer, bitWidth, attributes, suffix }: ast.Declarator): string {
  return words(
    `${bindings ? `[${list(bindings.map(({ text }) => text))}]` : name ? printName(name) : ''}:`,
    printType(type),
    bitWidth && `: ${printExpression(bitWidth)}`,
    printAttributes(attributes),
    initializer && `= ${printExpression(initializer)}`,
    suffix,
  );
}

function printHead(setup: ast.Statement | undefined, condition: ast.Condition | undefined): string {
  const print = condition?.kind === 'declaration' ? printStatement(condition) : condition && printExpression(condition);
  return words(setup && printStatement(setup), print);
}

export function printStatement(node: ast.Statement): string {
  const print = printStatement;
  switch (node.kind) {
    case 'declaration':
      return `${words(...node.specifiers, list(node.declarators.map(printDeclarator)) || printType(node.baseType))};`;
    case 'function-definition':
      return words(
        ...node.specifiers,
        node.isMacro && 'macro',
        `${printName(node.name)}:`,
        printType(node.type),
        printAttributes(node.attributes),
        ...node.memberInitializers.map(({ name, initializer }) => printName(name) + printExpression(initializer)),
        print(node.body),
      );
    case 'template': {
      const parameters = node.parameters.map(({ name, isType }) => words(isType ? 'type' : 'value', name?.text));
      return `template<${list(parameters)}> ${print(node.declaration)}`;
    }
    case 'using':
      return `${words('using', node.isNamespace && 'namespace', printName(node.name))};`;
    case 'namespace-alias':
      return `namespace ${node.name.text} = ${printName(node.target)};`;
    case 'block':
      return node.statements.length === 0 ? '{}' : words('{', ...node.statements.map(print), '}');
    case 'expression-statement':
      return `${printExpression(node.expression)};`;
    case 'if':
      return words(
        `if (${printHead(node.setup, node.condition)})`,
        print(node.whenTrue),
        node.whenFalse && `else ${print(node.whenFalse)}`,
      );
    case 'loop':
      return `${node.form} (${words(printHead(node.setup, node.condition), node.step && `step ${printExpression(node.step)}`)}) ${print(node.body)}`;
    case 'range-loop':
      return `each (${words(printHead(node.setup, node.declaration), printExpression(node.range))}) ${print(node.body)}`;
    case 'switch':
      return `switch (${printHead(node.setup, node.condition)}) ${print(node.body)}`;
    case 'case':
      return node.value
        ? `${words('case', printExpression(node.value), node.rangeEnd && `... ${printExpression(node.rangeEnd)}`)}:`
        : 'default:';
    case 'label':
      return `${node.name.replace(/#\d+/, '#')}:`;
    case 'goto':
      return `goto ${typeof node.destination === 'string' ? node.destination.replace(/#\d+/, '#') : `*${printExpression(node.destination)}`};`;
    case 'break':
    case 'continue':
      return `${node.kind};`;
    case 'return':
      return `${words('return', node.value && printExpression(node.value))};`;
    case 'try': {
      const handlers = node.handlers.map(
        ({ parameter, body }) => `catch (${parameter ? printParameter(parameter) : ''}) ${print(body)}`,
      );
      return words('try', print(node.body), ...handlers);
    }
  }
}
