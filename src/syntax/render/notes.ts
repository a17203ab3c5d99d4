// What a rendered word stands for, where its text does not say. The lowering reads these notes.

import type { Extent, Token } from '../../preprocess/token.js';
import type * as ast from '../ast.js';

/** One word of the text that tree-sitter parses, and the tokens that it stands for. */
export interface Piece extends Extent {
  word: string;
  readonly note: Note | undefined;
}

/** The lowering adds its members. */
export interface RecordNote extends ast.RecordType {
  readonly attributes: ast.Attribute[];
  isComplete: boolean;
  hasNonPublicData: boolean;
  readonly hiddenConstructors: Token[];
}

/** The lowering adds its enumerators. */
interface EnumNote extends ast.EnumType {
  readonly attributes: ast.Attribute[];
}

export type BaseTypeNote = RecordNote | EnumNote | Exclude<ast.Type, ast.RecordType | ast.EnumType>;

export interface TemplateHead {
  readonly first: Token;
  readonly parameters: readonly ast.TemplateParameter[];
}

/** On the word that stands for all of a declaration's specifiers. */
export interface SpecifiersNote<Base extends ast.Type = BaseTypeNote> {
  readonly kind: 'specifiers';
  base: Base;
  readonly specifiers: ast.Specifier[];
  readonly attributes: ast.Attribute[];
  /** Outermost first. */
  templateHeads: readonly TemplateHead[] | undefined;
}

/** On the word that stands for a declarator's name. Only the declarator of a type name has no such word. */
export interface DeclaratorNote {
  readonly kind: 'declarator';
  name: ast.Name | undefined;
  bindings: readonly Token[] | undefined;
  readonly attributes: ast.Attribute[];
  suffix: ast.Declarator['suffix'];
  isPack: boolean;
  isMacro: boolean;
  memberInitializers: readonly ast.MemberInitializer[] | undefined;
}

/** On `*`. */
export interface PointerNote {
  readonly kind: 'pointer';
  isConst: boolean;
  isVolatile: boolean;
  readonly isToMember: boolean;
}

/** On the `(` of a parameter list. */
export interface ParametersNote {
  readonly kind: 'parameters';
  isConst: boolean;
  isVariadic: boolean;
  isUnspecified: boolean;
  trailingResult: ast.Type | undefined;
  /** Of a K&R definition, whose body is rendered in one more block, after the declarations of these. */
  oldStyleNames: readonly Token[] | undefined;
}

/** On the word that a construct is rendered with in place of its own. */
export type Disguise =
  | 'type-operand'
  | 'filler'
  | 'bare-list'
  | 'block-literal'
  | 'argument-list'
  | 'alignof'
  | 'delete'
  | 'throw'
  | 'opaque-operator'
  | 'macro-loop'
  | 'case-range'
  | 'computed-goto'
  | 'co-return'
  | 'static-length';

export type Note =
  | SpecifiersNote<ast.Type>
  | DeclaratorNote
  | PointerNote
  | ParametersNote
  | { readonly kind: Disguise }
  | { readonly kind: 'prefix'; readonly operator: ast.Unary['operator'] }
  /** Parsed and lowered already, into a tree of this depth. */
  | { readonly kind: 'folded-expression'; readonly expression: ast.Expression; readonly depth: number }
  | { readonly kind: 'folded-statement'; readonly statement: ast.Statement; readonly depth: number }
  /** An operand that needs no parsing. */
  | { readonly kind: 'ready'; readonly expression: ast.Expression }
  /** A run of such in a list. */
  | { readonly kind: 'plain-items'; readonly items: readonly ast.Expression[] }
  /** A member's name that is more than one token. */
  | { readonly kind: 'member-name'; readonly name: ast.Name }
  /** The type of `T{…}` or `new T`. */
  | { readonly kind: 'type'; readonly type: ast.Type }
  | { readonly kind: 'assembly'; readonly assembly: ast.Assembly }
  | { readonly kind: 'region'; readonly privates: readonly Token[] }
  | { readonly kind: 'lambda'; readonly defaultCapture: '=' | '&' | undefined; readonly captures: ast.Capture[] }
  | { readonly kind: 'using'; readonly declaration: ast.Using | ast.NamespaceAlias };
