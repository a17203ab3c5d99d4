// Every rule, sorted by id.

import type { Rule } from '../src/engine/rule.js';
import { allocSizeMismatch } from './alloc-size-mismatch.js';
import { braceConstructor } from './brace-constructor.js';
import { copyOverrun } from './copy-overrun.js';
import { danglingStorage } from './dangling-storage.js';
import { enumZeroDefault } from './enum-zero-default.js';
import { freeNonHeap } from './free-non-heap.js';
import { inactiveUnionMember } from './inactive-union-member.js';
import { memberInitOrder } from './member-init-order.js';
import { memcmpPadding } from './memcmp-padding.js';
import { memcpyNonPod } from './memcpy-non-pod.js';
import { memsetMisuse } from './memset-misuse.js';
import { memsetNonPod } from './memset-non-pod.js';
import { narrowLoopCounter } from './narrow-loop-counter.js';
import { paddingLeak } from './padding-leak.js';
import { shortArrayArgument } from './short-array-argument.js';
import { sizeofArrayParam } from './sizeof-array-param.js';
import { sizeofAsCount } from './sizeof-as-count.js';
import { sizeofPointer } from './sizeof-pointer.js';
import { stringLiteralWrite } from './string-literal-write.js';
import { structPun } from './struct-pun.js';
import { uninitializedField } from './uninitialized-field.js';
import { uninitializedMember } from './uninitialized-member.js';
import { uninitializedVariable } from './uninitialized-variable.js';
import { unterminatedString } from './unterminated-string.js';

export const RULES: readonly Rule[] = [
  allocSizeMismatch,
  braceConstructor,
  copyOverrun,
  danglingStorage,
  enumZeroDefault,
  freeNonHeap,
  inactiveUnionMember,
  memberInitOrder,
  memcmpPadding,
  memcpyNonPod,
  memsetMisuse,
  memsetNonPod,
  narrowLoopCounter,
  paddingLeak,
  shortArrayArgument,
  sizeofArrayParam,
  sizeofAsCount,
  sizeofPointer,
  stringLiteralWrite,
  structPun,
  uninitializedField,
  uninitializedMember,
  uninitializedVariable,
  unterminatedString,
];
