// The members of a C++ class, with those of its bases.

import { recordType } from '../type-builders.js';
import { findFieldPath, withBases } from '../type-queries.js';
import type { RecordInfo } from '../types.js';
import { entityAt, imports, withImports } from './entities.js';
import { memberScopeOf } from './names.js';
import type { BoundRecord } from './records.js';
import { DemandScope, type Entity, type Scope, type Wanted } from './scope.js';
import { hasBody, sitesIn, type Placed } from './sites.js';

export class ClassScope extends DemandScope {
  private hierarchy: readonly RecordInfo[] | undefined;

  constructor(
    parent: Scope,
    readonly record: BoundRecord,
  ) {
    super(parent.unit, parent);
    this.prefix = `${record.fullName}::`;
    this.self = recordType(record);
  }

  override find(name: string, wanted: Wanted): Entity | undefined {
    const own = this.findOwn(name, wanted);
    if (own) return own;
    this.hierarchy ??= withBases(this.record).reverse().slice(1);
    for (const base of this.hierarchy) {
      const scope = memberScopeOf(recordType(base));
      const entity = scope instanceof ClassScope ? scope.findOwn(name, wanted) : fieldEntity(base, name, wanted);
      if (entity) return entity;
    }
    return undefined;
  }

  /** The definitions of a member that stand outside the class. */
  sitesOutside(name: string): Placed[] {
    return this.isInstance ? [] : this.unit.sitesOf(name, this, this.record.name);
  }

  protected override bindName(name: string, wanted: Wanted): Entity | undefined {
    const { record } = this;
    if (name === record.name) return { kind: 'type', type: this.self };
    const sites = (sitesIn(record.members, true).get(name) ?? []).map((site) => ({ site, scope: this }));
    if (wanted === 'any' && sites.some(({ site }) => site.kind === 'function')) {
      const overloads = record.methods.filter((method) => method.name === name);
      return withImports({ kind: 'functions', overloads }, imports(sites, wanted));
    }
    const field = fieldEntity(record, name, wanted);
    if (field?.kind === 'field' && field.path[0]?.owner === record) return field;
    const isDefinedOutside = sites.some(({ site }) =>
      site.kind === 'tag' ? !hasBody(site.type) : site.kind === 'variable' && wanted === 'any',
    );
    return entityAt(isDefinedOutside ? [...sites, ...this.sitesOutside(name)] : sites, wanted, this, name);
  }
}

function fieldEntity(record: RecordInfo, name: string, wanted: Wanted): Entity | undefined {
  const path = wanted === 'any' ? findFieldPath(record, name) : undefined;
  return path && { kind: 'field', path };
}
