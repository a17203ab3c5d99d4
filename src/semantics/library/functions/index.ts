// Finds a function's entry under any of its names.

import type { FunctionEntry } from '../signature.js';
import { indexByName } from '../table.js';
import { MEMORY_FUNCTIONS } from './memory.js';

export class FunctionTable {
  private readonly entries = indexByName(MEMORY_FUNCTIONS);

  find(name: string): FunctionEntry | undefined {
    return this.entries.get(name);
  }

  findInStd(name: string): FunctionEntry | undefined {
    return this.entries.get(`std::${name}`) ?? this.entries.get(name);
  }
}
