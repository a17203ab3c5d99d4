// File and namespace scope. A name is bound when it is first looked up, from the chunks that declare it.

import { memoized } from '../../source/memoized.js';
import type { Declaration } from '../../syntax/ast.js';
import { entityAt } from './entities.js';
import { resolveNamespace } from './names.js';
import { DemandScope, UNKNOWN_ENTITY, type Entity, type Wanted } from './scope.js';
import type { UnitContext } from './unit-context.js';

const STD = 'std::';

export class NamespaceScope extends DemandScope {
  private readonly children = new Map<string, NamespaceScope>();
  private readonly fromLibrary = new Map<string, Entity | null>();
  private used: NamespaceScope[] | undefined;

  constructor(
    unit: UnitContext,
    parent: NamespaceScope | undefined,
    readonly name: string,
  ) {
    super(unit, parent);
    if (parent) this.prefix += `${name}::`;
  }

  get isStd(): boolean {
    return this.prefix.startsWith(STD);
  }

  child(name: string): NamespaceScope {
    return memoized(this.children, name, () => new NamespaceScope(this.unit, this, name));
  }

  /** Whatever the project declares comes before the library. */
  override find(name: string, wanted: Wanted): Entity | undefined {
    const own = this.findOwn(name, wanted);
    if (own || !this.unit.isCpp) return own ?? this.findInLibrary(name, wanted);
    const reachable = new Set<NamespaceScope>([this]);
    for (const namespace of reachable) {
      const entity = namespace.findOwn(name, wanted);
      if (entity) return entity;
      for (const used of namespace.usedNamespaces()) reachable.add(used);
    }
    for (const namespace of reachable) {
      const entity = namespace.findInLibrary(name, wanted);
      if (entity) return entity;
    }
    return undefined;
  }

  protected override bindName(name: string, wanted: Wanted): Entity | undefined {
    const entity = entityAt(this.unit.sitesOf(name, this, this.name), wanted, this, name);
    return entity ?? (this.unit.isCpp && wanted === 'type' ? this.findNamespace(name) : undefined);
  }

  private findNamespace(name: string): Entity | undefined {
    const prefix = `${this.prefix}${name}::`;
    if (prefix === STD || this.unit.hasNamespace(prefix)) return { kind: 'namespace', scope: this.child(name) };
    if (!this.unit.index.isNamespace(name)) return undefined;
    for (const directive of this.directives()) {
      if (directive.kind !== 'namespace-alias' || directive.name.text !== name) continue;
      const scope = resolveNamespace(directive.target, this);
      return scope ? { kind: 'namespace', scope } : UNKNOWN_ENTITY;
    }
    return undefined;
  }

  private findInLibrary(name: string, wanted: Wanted): Entity | undefined {
    if (this.parent && !this.isStd) return undefined;
    const { libraryNames } = this.unit;
    const find = (): Entity | undefined =>
      this.parent
        ? libraryNames.findInStd(this.prefix.slice(STD.length) + name, wanted)
        : libraryNames.findGlobal(name, wanted);
    return memoized(this.fromLibrary, `${wanted} ${name}`, () => find() ?? null) ?? undefined;
  }

  private usedNamespaces(): readonly NamespaceScope[] {
    if (this.used) return this.used;
    // Each directive sees those before it.
    this.used = [];
    for (const directive of this.directives()) {
      const namespace = directive.kind === 'using' ? resolveNamespace(directive.name, this) : undefined;
      if (namespace) this.used.push(namespace);
    }
    return this.used;
  }

  private directives(): readonly Declaration[] {
    const { unit } = this;
    const chunks = unit.index.namespaceDirectives().filter((chunk) => unit.namespaceOf(chunk) === this);
    return chunks.flatMap((chunk) => unit.declarationsOf(chunk));
  }
}
