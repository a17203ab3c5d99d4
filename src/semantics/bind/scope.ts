// Scopes, and the entities that names stand for.

import type { Chunk } from '../../preprocess/unit.js';
import type { FunctionSymbol, Variable } from '../symbols.js';
import { UNKNOWN } from '../type-builders.js';
import type { Enumerator, Field, Type } from '../types.js';
import type { UnitContext } from './unit-context.js';

export interface TemplateArgument {
  /** Of the value, for a value argument. */
  readonly type: Type;
  readonly isValue: boolean;
  readonly value: bigint | undefined;
}

export interface Template {
  readonly kind: 'template';
  instantiate(templateArguments: readonly TemplateArgument[]): Type;
}

export type Entity =
  | Variable
  | Enumerator
  | Template
  | { readonly kind: 'functions'; readonly overloads: readonly FunctionSymbol[] }
  | { readonly kind: 'field'; readonly path: readonly Field[] }
  | { readonly kind: 'constant'; readonly type: Type; readonly value: bigint | undefined }
  | { readonly kind: 'type'; readonly type: Type }
  | { readonly kind: 'namespace'; readonly scope: Scope }
  | { readonly kind: 'unknown' };

/** Declared, so it hides outer names, but we cannot tell as what. */
export const UNKNOWN_ENTITY: Entity = { kind: 'unknown' };

/** `type` passes over variables and functions, and finds templates and namespaces too. `tag` follows `struct`. */
export type Wanted = 'any' | 'type' | 'tag';

export function namesType(entity: Entity | undefined): boolean {
  return entity?.kind === 'type' || entity?.kind === 'template';
}

/** Declares nothing itself. Its properties start as those of its parent, and are set only by whoever creates it. */
export class Scope {
  /** The chunk being bound. */
  chunk: Chunk | undefined;
  /** The enclosing namespaces and classes, as `a::b::`. */
  prefix: string;
  /** Other files can name what is declared here. */
  hasLinkage: boolean;
  isTemplated: boolean;
  /** It lies in an instance of a template, whose function bodies are not bound. */
  isInstance: boolean;
  /** What `this` points at. */
  self: Type;
  /** What the enclosing function returns. */
  result: Type;
  /** The types made for pieces of syntax, so that each definition gives one. Every instance of a template has its own. */
  boundTypes: Map<object, Type>;

  constructor(
    readonly unit: UnitContext,
    readonly parent: Scope | undefined,
  ) {
    this.chunk = parent?.chunk;
    this.prefix = parent?.prefix ?? '';
    this.hasLinkage = parent?.hasLinkage ?? true;
    this.isTemplated = parent?.isTemplated ?? false;
    this.isInstance = parent?.isInstance ?? false;
    this.self = parent?.self ?? UNKNOWN;
    this.result = parent?.result ?? UNKNOWN;
    this.boundTypes = parent?.boundTypes ?? new Map<object, Type>();
  }

  /** Looks in this scope, its bases and the namespaces that it uses, but not in enclosing scopes. */
  find?(name: string, wanted: Wanted): Entity | undefined;

  lookup(name: string, wanted: Wanted): Entity | undefined {
    let entity = this.find?.(name, wanted);
    for (let outer = this.parent; outer && !entity; outer = outer.parent) entity = outer.find?.(name, wanted);
    return entity;
  }
}

/** Names that are declared one after another: in a block, or as the parameters of a function or template. */
export class BlockScope extends Scope {
  private names: Map<string, Entity> | undefined = undefined;
  private tags: Map<string, Entity> | undefined = undefined;
  private used: Scope[] | undefined = undefined;

  constructor(parent: Scope) {
    super(parent.unit, parent);
    this.hasLinkage = false;
  }

  declare(name: string, entity: Entity): void {
    (this.names ??= new Map()).set(name, entity);
  }

  declareTag(name: string, type: Type): void {
    (this.tags ??= new Map()).set(name, { kind: 'type', type });
  }

  useNamespace(namespace: Scope): void {
    (this.used ??= []).push(namespace);
  }

  override find(name: string, wanted: Wanted): Entity | undefined {
    const entity = wanted === 'tag' ? undefined : this.names?.get(name);
    if (entity && (wanted === 'any' || entity.kind !== 'variable')) return entity;
    const tag = wanted === 'tag' || this.unit.isCpp ? this.tags?.get(name) : undefined;
    if (tag || !this.used) return tag;
    for (const namespace of this.used) {
      const found = namespace.find?.(name, wanted);
      if (found) return found;
    }
    return undefined;
  }
}

/** A scope whose names are all visible at once, and bound on demand. */
export abstract class DemandScope extends Scope {
  /** `null` where there is none. */
  private readonly known: Partial<Record<Wanted, Map<string, Entity | null>>> = {};

  protected abstract bindName(name: string, wanted: Wanted): Entity | undefined;

  /** What this scope itself declares. A name that is defined in terms of itself is unknown. */
  findOwn(name: string, wanted: Wanted): Entity | undefined {
    const entities = (this.known[wanted] ??= new Map<string, Entity | null>());
    let entity = entities.get(name);
    if (entity === undefined) {
      entities.set(name, UNKNOWN_ENTITY);
      entity = this.unit.nesting.run(() => this.bindName(name, wanted), UNKNOWN_ENTITY) ?? null;
      entities.set(name, entity);
    }
    return entity ?? undefined;
  }
}
