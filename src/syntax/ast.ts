// The syntax tree of C and C++: immutable, with no names resolved. A header's trees are shared between units.
//
// Where syntax alone cannot tell a type from a value, the tree holds a guess for the binder to correct:
// `sizeof(x)`, `typeof(x)`, a template's argument and a call's argument may hold a `name` expression that is a type,
// or a `named` type that is a value; and the callee of `T(x)` is a `name` expression.

import type { Extent, Token } from '../preprocess/token.js';
import type { Chunk } from '../preprocess/unit.js';

/** `template` is a class, alias, function or variable template. */
export type NameClass = 'type' | 'value' | 'template' | 'unknown';

/** Answers for an unqualified name at file or namespace scope. It must not parse. */
export interface NameOracle {
  classify(name: string): NameClass;
}

/** What the chunks of one unit declare, found without parsing. */
export interface UnitIndex extends NameOracle {
  /**
   * In source order, of every namespace; it may list too many. Names are spelt as `NamePart.text`. A chunk is listed
   * under its declarators (the last part of `A::f`), aliases, using-declarations, and tags and enumerators at any depth
   * outside function bodies. A tag that is merely used, as in `struct s *p;`, is not listed; nor are a class's members.
   */
  chunksDeclaring(name: string): readonly Chunk[];
  /** The chunks that are `using namespace n;` or `namespace a = n;`, in source order. */
  namespaceDirectives(): readonly Chunk[];
  /** Some chunk lies in a namespace of this name, or makes it an alias of one. */
  isNamespace(name: string): boolean;
}

export interface ParsedChunk {
  readonly declarations: readonly Declaration[];
  /** Functions and methods whose bodies were lost. Each stays in the tree as a prototype if its head parsed. */
  readonly skippedFunctions: readonly SkippedFunction[];
  /** The first that cost a declaration, a member or a function's body. */
  readonly failure: ParseFailure | undefined;
  readonly limits: readonly ParserLimit[];
}

/** A cap that left part of a chunk unread. */
export interface ParserLimit {
  readonly kind: string;
  readonly at: Extent;
  readonly detail: string;
}

export interface ParseFailure {
  readonly token: Token;
  readonly reason: string;
  /** A name just before it that looks like a macro's, and that nothing declares. */
  readonly unknownMacro: string | undefined;
}

export interface SkippedFunction extends ParseFailure {
  readonly name: string;
  readonly at: Extent;
}

// Names

export interface NamePart extends Extent {
  /** `f`, `~Foo`, `operator=`, `operator()`, `operator new[]`; a conversion is `operator` and its type's tokens. */
  readonly text: string;
  readonly templateArguments: readonly Expression[] | undefined;
}

/** `::a::b<int>::c`: `text` and `templateArguments` are those of `c`. */
export interface Name extends NamePart {
  /** Outermost first. A qualifier that is no name, as `decltype(x)::`, has the text `''`. */
  readonly qualifiers: readonly NamePart[];
  /** It starts with `::`. */
  readonly isGlobal: boolean;
}

export interface Attribute extends Extent {
  /**
   * Without underscores or namespace. Only these are kept: `packed`, `aligned` (also `alignas`), `noreturn`, `cleanup`,
   * `nonstring`, `section`, `unused` (also `maybe_unused`), `used`, `weak`, `vector_size`, `mode`, `no_unique_address`,
   * `dllimport`, `block` for `__block`, `asm` for a label, a fixed register or a fixed address, and `unknown` for a
   * dropped macro that may stand for any of them.
   */
  readonly name: string;
  /** Of `aligned`: the alignment, or the type in `alignas(T)`. Absent if there is none or it did not parse. */
  readonly argument: Expression | undefined;
}

// Types. A declarator is already applied: the type of `a` in `int *a[3]` is array, pointer, int.
// The declarators of one declaration share one object for their base type. A derived type's extent is the declarator's.

interface TypeBase extends Extent {
  readonly isConst: boolean;
  readonly isVolatile: boolean;
}

export interface BuiltinType extends TypeBase {
  readonly kind: 'builtin';
  /**
   * Canonical: `void`, `bool`, `char`, `signed char`, `unsigned char`, `short`, `unsigned short`, `int`, `unsigned int`,
   * `long`, `unsigned long`, `long long`, `unsigned long long`, `__int128`, `unsigned __int128`, `float`, `double`,
   * `long double`; in C++ also `wchar_t`, `char8_t`, `char16_t`, `char32_t`. Implicit int is `int`.
   * Constructors and destructors give `void`.
   */
  readonly name: string;
}

/** A typedef, a C++ class or a template's parameter; `size_t` and `uint8_t` too. */
export interface NamedType extends TypeBase {
  readonly kind: 'named';
  readonly name: Name;
}

/** `auto`, `__auto_type`, `decltype(auto)`, or the result of a lambda that states none. */
export interface AutoType extends TypeBase {
  readonly kind: 'auto';
}

/** `typeof` or `decltype`. */
export interface TypeOf extends TypeBase {
  readonly kind: 'typeof';
  readonly operand: Expression;
}

/** `_Complex double`, a vector, a pointer to member, or an unknown macro such as `LIST_HEAD(a, b)`. */
export interface OpaqueType extends TypeBase {
  readonly kind: 'opaque-type';
}

export interface PointerType extends TypeBase {
  readonly kind: 'pointer';
  readonly pointee: Type;
}

export interface ReferenceType extends TypeBase {
  readonly kind: 'reference';
  readonly referent: Type;
  readonly isRvalue: boolean;
}

export interface ArrayType extends TypeBase {
  readonly kind: 'array';
  readonly element: Type;
  readonly length: Expression | undefined;
  /** From `[` to `]`. */
  readonly brackets: Extent;
  readonly isStatic: boolean;
}

/** `isConst` is that of a method. A trailing return type is already in `result`. */
export interface FunctionType extends TypeBase {
  readonly kind: 'function';
  readonly result: Type;
  /** Empty for `(void)`; absent for C's `()`. A K&R definition's parameters have their declared types. */
  readonly parameters: readonly Parameter[] | undefined;
  /** It ends in `...`, or has a parameter pack. */
  readonly isVariadic: boolean;
}

export interface Parameter extends Extent {
  readonly name: Token | undefined;
  readonly type: Type;
  readonly defaultValue: Expression | undefined;
  readonly attributes: readonly Attribute[];
}

export interface RecordType extends TypeBase {
  readonly kind: 'record';
  readonly keyword: 'struct' | 'union' | 'class';
  /** A specialization has template arguments. */
  readonly name: Name | undefined;
  readonly bases: readonly BaseClass[];
  /** Absent without a body. Access labels, and friends without a body, are left out. */
  readonly members: readonly Declaration[] | undefined;
  /** No data member may have been lost to a parse error or to an unknown macro in a member's place. */
  readonly isComplete: boolean;
  /** The body has a data member or base that is private or protected. */
  readonly hasNonPublicData: boolean;
  /** The names of the constructors that are private or protected. */
  readonly hiddenConstructors: readonly Token[];
  /** With `unknown` among them, the layout is not known. */
  readonly attributes: readonly Attribute[];
}

export interface BaseClass {
  readonly type: Type;
  readonly isVirtual: boolean;
}

export interface EnumType extends TypeBase {
  readonly kind: 'enum';
  readonly name: Name | undefined;
  readonly isScoped: boolean;
  readonly underlying: Type | undefined;
  /** Absent without a body. */
  readonly enumerators: readonly Enumerator[] | undefined;
  readonly attributes: readonly Attribute[];
}

export interface Enumerator {
  readonly name: Token;
  /** Opaque after an unknown macro in the list, which may stand for any number of enumerators. */
  readonly value: Expression | undefined;
}

export type Type =
  | BuiltinType
  | NamedType
  | AutoType
  | TypeOf
  | OpaqueType
  | PointerType
  | ReferenceType
  | ArrayType
  | FunctionType
  | RecordType
  | EnumType;

// Declarations

/** `thread_local` stands for all its spellings, as does `inline`. */
export type Specifier =
  | 'typedef'
  | 'extern'
  | 'static'
  | 'register'
  | 'thread_local'
  | 'inline'
  | 'constexpr'
  | 'mutable'
  | 'friend'
  | 'virtual'
  | 'explicit';

export interface Declarator extends Extent {
  /** Absent for an unnamed bit-field and a structured binding. */
  readonly name: Name | undefined;
  /** The names of `auto [a, b]`. */
  readonly bindings: readonly Token[] | undefined;
  readonly type: Type;
  /** `= x` and `= {…}` give the expression or list, `{…}` a list, and `(…)` arguments. */
  readonly initializer: Initializer | undefined;
  readonly bitWidth: Expression | undefined;
  /** Its own, and those of the whole declaration. */
  readonly attributes: readonly Attribute[];
  /** What follows a function: `= default`, `= delete`, `= 0`, or else `override` or `final`. */
  readonly suffix: 'default' | 'delete' | 'pure' | 'override' | undefined;
}

/** Variables, fields, prototypes and typedefs. `using A = T;` is a typedef. `struct s { … };` has no declarators. */
export interface SimpleDeclaration extends Extent {
  readonly kind: 'declaration';
  readonly specifiers: readonly Specifier[];
  readonly baseType: Type;
  readonly declarators: readonly Declarator[];
}

export interface FunctionDefinition extends Extent {
  readonly kind: 'function-definition';
  readonly specifiers: readonly Specifier[];
  readonly baseType: Type;
  readonly name: Name;
  readonly type: FunctionType;
  readonly attributes: readonly Attribute[];
  /** It is marked `override` or `final`. */
  readonly isOverride: boolean;
  /** An unknown macro makes its head, as `TEST(a, b) { … }`: `name` is the macro's, and it declares nothing. */
  readonly isMacro: boolean;
  readonly memberInitializers: readonly MemberInitializer[];
  /** A function-try-block is a block that holds one `try`. */
  readonly body: Block;
}

export interface MemberInitializer extends Extent {
  readonly name: Name;
  readonly initializer: InitializerList | ArgumentList;
}

export interface TemplateDeclaration extends Extent {
  readonly kind: 'template';
  /** Empty for an explicit specialization. */
  readonly parameters: readonly TemplateParameter[];
  readonly declaration: Declaration;
}

export interface TemplateParameter {
  readonly name: Token | undefined;
  /** A type or a template, not a value. */
  readonly isType: boolean;
}

/** `using a::b;`, or with `isNamespace`, `using namespace a::b;`. */
export interface Using extends Extent {
  readonly kind: 'using';
  readonly name: Name;
  readonly isNamespace: boolean;
}

export interface NamespaceAlias extends Extent {
  readonly kind: 'namespace-alias';
  readonly name: Token;
  readonly target: Name;
}

/** Static assertions, concepts, explicit instantiations and friends without a body leave no node. */
export type Declaration = SimpleDeclaration | FunctionDefinition | TemplateDeclaration | Using | NamespaceAlias;

// Initializers

export interface InitializerList extends Extent {
  readonly kind: 'list';
  readonly items: readonly (Expression | Designated)[];
}

export interface Designated extends Extent {
  readonly kind: 'designated';
  readonly designators: readonly Designator[];
  readonly value: Expression;
}

export type Designator = Extent &
  (
    | { readonly form: 'field' | 'obsolete'; readonly name: Token }
    | { readonly form: 'index'; readonly index: Expression }
    | { readonly form: 'range'; readonly index: Expression; readonly end: Expression }
  );

/** `(a, b)` after a declarator, a member's name or `new T`. */
export interface ArgumentList extends Extent {
  readonly kind: 'arguments';
  readonly arguments: readonly Expression[];
}

export type Initializer = Expression | ArgumentList;

// Expressions

/** `NULL` is a name; `null` is `nullptr` or `__null`. */
export interface Literal extends Extent {
  readonly kind: 'literal';
  readonly form: 'number' | 'character' | 'true' | 'false' | 'null';
}

export interface StringLiteral extends Extent {
  readonly kind: 'string';
  /** Adjacent strings, and the tokens of unknown macros among them. */
  readonly pieces: readonly Token[];
}

export interface NameExpression extends Extent {
  readonly kind: 'name';
  readonly name: Name;
}

export interface This extends Extent {
  readonly kind: 'this';
}

export interface Parenthesized extends Extent {
  readonly kind: 'parenthesized';
  readonly operand: Expression;
}

/** A construct that is not modelled: `&&label`, `typeid`, a fold, `co_await`, assembly, a macro's junk. */
export interface Opaque extends Extent {
  readonly kind: 'opaque';
  /** Its operands, or else a `name` for each identifier in it, which may be a type's or nothing's. */
  readonly operands: readonly Expression[];
  /** It hands on the value of a scalar, as `co_return` and `co_yield` do, and does not write it. */
  readonly readsScalars?: boolean;
  readonly assembly?: Assembly;
}

/** What GNU assembly says of its operands. */
export interface Assembly {
  /** One for each operand, such as `"=r"`. */
  readonly constraints: readonly string[];
  readonly clobbersMemory: boolean;
}

/** A type where an expression may stand, as in `va_arg(list, char *)`. */
export interface TypeOperand extends Extent {
  readonly kind: 'type';
  readonly type: Type;
}

export interface Member extends Extent {
  readonly kind: 'member';
  readonly object: Expression;
  readonly isArrow: boolean;
  readonly name: Name;
}

export interface Index extends Extent {
  readonly kind: 'index';
  readonly base: Expression;
  readonly index: Expression;
}

export interface Unary extends Extent {
  readonly kind: 'unary';
  readonly operator: '+' | '-' | '!' | '~' | '*' | '&';
  readonly operand: Expression;
}

export interface Update extends Extent {
  readonly kind: 'update';
  readonly operator: '++' | '--';
  readonly isPrefix: boolean;
  readonly operand: Expression;
}

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '<<' | '>>' | '&' | '|' | '^';
export type BinaryOperator = ArithmeticOperator | '==' | '!=' | '<' | '<=' | '>' | '>=' | '&&' | '||' | ',';

/** A chain too long to recurse on is regrouped with its operands in order, or is opaque. */
export interface Binary extends Extent {
  readonly kind: 'binary';
  readonly operator: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Conditional extends Extent {
  readonly kind: 'conditional';
  readonly condition: Expression;
  readonly whenTrue: Expression | undefined;
  readonly whenFalse: Expression;
}

/** The value may be a list, in C too. The target of `a[] = {…}` is an index whose `index` is opaque, from `[` to `]`. */
export interface Assignment extends Extent {
  readonly kind: 'assignment';
  /** The `+` of `+=`. */
  readonly operator: ArithmeticOperator | undefined;
  readonly target: Expression;
  readonly value: Expression;
}

/** `(T)x`, or `static_cast<T>(x)` and its kin. */
export interface Cast extends Extent {
  readonly kind: 'cast';
  readonly type: Type;
  readonly operand: Expression;
}

/** The callee of `int(x)` is a `type`. `_Generic(x, int: a, default: b)` is `_Generic(x, int, a, default, b)`. */
export interface Call extends Extent {
  readonly kind: 'call';
  readonly callee: Expression;
  readonly arguments: readonly Expression[];
}

/** The operand of `sizeof(x)` is `parenthesized` if it was read as an expression. */
export interface SizeOf extends Extent {
  readonly kind: 'sizeof' | 'alignof';
  readonly operand: Expression;
}

/** `offsetof` or `__builtin_offsetof`. */
export interface OffsetOf extends Extent {
  readonly kind: 'offsetof';
  readonly type: Type;
  /** `a.b[2]`, as an expression that starts with the name `a`. */
  readonly member: Expression;
}

/** `(T){…}`, or with `isFunctional`, `T{…}`. */
export interface CompoundLiteral extends Extent {
  readonly kind: 'compound-literal';
  readonly type: Type;
  readonly list: InitializerList;
  readonly isFunctional: boolean;
  /** C23's `(static T){…}`. */
  readonly isStatic: boolean;
}

export interface New extends Extent {
  readonly kind: 'new';
  /** For `new T[n]`, the element type. */
  readonly type: Type;
  readonly count: Expression | undefined;
  readonly placement: readonly Expression[];
  readonly initializer: InitializerList | ArgumentList | undefined;
}

export interface Delete extends Extent {
  readonly kind: 'delete';
  readonly operand: Expression;
}

export interface Throw extends Extent {
  readonly kind: 'throw';
  readonly operand: Expression | undefined;
}

/** Also Clang's `^{ … }`, which captures by value. */
export interface Lambda extends Extent {
  readonly kind: 'lambda';
  readonly defaultCapture: '=' | '&' | undefined;
  /** Without `this`. */
  readonly captures: readonly Capture[];
  readonly type: FunctionType;
  readonly body: Block;
}

export interface Capture {
  readonly name: Token;
  readonly isByReference: boolean;
  readonly initializer: Expression | undefined;
}

export interface StatementExpression extends Extent {
  readonly kind: 'statement-expression';
  readonly body: Block;
}

export type Expression =
  | Literal
  | StringLiteral
  | NameExpression
  | This
  | Parenthesized
  | Opaque
  | TypeOperand
  | Member
  | Index
  | Unary
  | Update
  | Binary
  | Conditional
  | Assignment
  | Cast
  | Call
  | SizeOf
  | OffsetOf
  | CompoundLiteral
  | InitializerList
  | New
  | Delete
  | Throw
  | Lambda
  | StatementExpression;

// Statements

/** Also an empty statement. */
export interface Block extends Extent {
  readonly kind: 'block';
  readonly statements: readonly Statement[];
  /** It is an OpenMP region, with these names in its `private` clauses. */
  readonly privates?: readonly Token[];
}

/** Inline assembly, and a statement that did not parse, hold an opaque expression. */
export interface ExpressionStatement extends Extent {
  readonly kind: 'expression-statement';
  readonly expression: Expression;
}

/** A declaration has one declarator, as in `if (T x = f())`. */
export type Condition = Expression | SimpleDeclaration;

export interface If extends Extent {
  readonly kind: 'if';
  readonly setup: Statement | undefined;
  readonly condition: Condition;
  readonly whenTrue: Statement;
  readonly whenFalse: Statement | undefined;
}

export interface Loop extends Extent {
  readonly kind: 'loop';
  readonly form: 'for' | 'while' | 'do';
  readonly setup: Statement | undefined;
  readonly condition: Condition | undefined;
  readonly step: Expression | undefined;
  readonly body: Statement;
}

/** A range-`for`, or an unknown macro's loop, which has no declaration and the macro's call as `range`. */
export interface RangeLoop extends Extent {
  readonly kind: 'range-loop';
  readonly setup: Statement | undefined;
  readonly declaration: SimpleDeclaration | undefined;
  readonly range: Expression;
  readonly body: Statement;
}

export interface Switch extends Extent {
  readonly kind: 'switch';
  readonly setup: Statement | undefined;
  readonly condition: Condition;
  readonly body: Statement;
}

/** Only the label: what it labels follows it in the block. */
export interface Case extends Extent {
  readonly kind: 'case';
  /** Absent for `default`. */
  readonly value: Expression | undefined;
  readonly rangeEnd: Expression | undefined;
}

/** Only the label: what it labels follows it in the block. */
export interface Label extends Extent {
  readonly kind: 'label';
  readonly name: string;
}

export interface Goto extends Extent {
  readonly kind: 'goto';
  /** The `p` of `goto *p`. */
  readonly destination: string | Expression;
}

export interface Jump extends Extent {
  readonly kind: 'break' | 'continue';
}

/** Also `co_return`, whose value is opaque. */
export interface Return extends Extent {
  readonly kind: 'return';
  readonly value: Expression | undefined;
}

/** Also `__try`, with its `__except` or `__finally` as a handler. */
export interface Try extends Extent {
  readonly kind: 'try';
  readonly body: Block;
  readonly handlers: readonly { readonly parameter: Parameter | undefined; readonly body: Block }[];
}

export type Statement =
  | Declaration
  | Block
  | ExpressionStatement
  | If
  | Loop
  | RangeLoop
  | Switch
  | Case
  | Label
  | Goto
  | Jump
  | Return
  | Try;
