// The regions of one function, made when they are first met.

import type { Variable } from '../../semantics/symbols.js';
import type { Call, Expression, StringLiteral } from '../../semantics/tree.js';
import { arrayOf } from '../../semantics/type-builders.js';
import { isScalar } from '../../semantics/type-queries.js';
import type { Type } from '../../semantics/types.js';
import { memoized } from '../../source/memoized.js';
import type { Step } from '../domain/access-path.js';
import type { Region, RemoteObject, Storage } from '../domain/place.js';

export class Regions {
  /** The scalars that have a `cleanup` attribute. */
  readonly withCleanup: Region[] = [];
  private readonly byOwner = new Map<object | string, Region>();
  private readonly held = new Map<Expression, Region>();
  private count = 0;

  ofVariable(variable: Variable): Region {
    return (
      this.byOwner.get(variable) ??
      this.add(variable, variable.storage === 'static' ? 'static' : 'automatic', variable.type, {
        variable,
        parameter: variable.parameterIndex,
      })
    );
  }

  ofLiteral(origin: StringLiteral): Region {
    return this.byOwner.get(origin) ?? this.add(origin, 'literal', origin.type, { origin });
  }

  /** An object of a callee's that `origin` points us at. */
  ofRemote(remote: RemoteObject, origin: Call, element: Type): Region {
    const key = `${remote.at.path} ${remote.at.line} ${remote.at.column}`;
    return this.byOwner.get(key) ?? this.add(key, remote.storage, arrayOf(element, undefined), { origin, remote });
  }

  /** A compound literal, or the memory from one allocating call. */
  madeBy(origin: Expression, storage: Storage, type: Type): Region {
    return this.byOwner.get(origin) ?? this.add(origin, storage, type, { origin });
  }

  /** The memory behind a parameter, or behind the pointer at `via` in that memory. */
  behind(parameter: number, element: Type, holder: Variable | undefined, via?: readonly Step[]): Region {
    const key = via ? `${parameter} ${via.join('.')}` : `${parameter}`;
    return this.byOwner.get(key) ?? this.add(key, 'caller', arrayOf(element, undefined), { parameter, via, holder });
  }

  holding(holder: Expression): Region {
    return memoized(this.held, holder, () => this.create('held', holder.type, {}));
  }

  find(owner: Variable | Expression): Region | undefined {
    return this.byOwner.get(owner);
  }

  private add(owner: object | string, storage: Storage, type: Type, details: Partial<Region>): Region {
    const region = this.create(storage, type, details);
    this.byOwner.set(owner, region);
    if (region.variable?.attributes.includes('cleanup') && isScalar(type)) this.withCleanup.push(region);
    return region;
  }

  private create(storage: Storage, type: Type, details: Partial<Region>): Region {
    // Literals have no slot in a state, so a table of them does not spread the others over many pages.
    const hasSlot = storage !== 'literal' && !details.via && !details.remote;
    return {
      id: hasSlot ? ++this.count : 0,
      storage,
      type,
      variable: details.variable,
      origin: details.origin,
      parameter: details.parameter ?? -1,
      via: details.via,
      remote: details.remote,
      holder: details.holder,
      isAddressed: false,
      isOwn: false,
    };
  }
}
