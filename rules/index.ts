// Every rule, by its group.

import { type Rule } from '../src/rule-api.js';
import { aliasedBuffer } from './tables/aliased-buffer/index.js';
import { allocSizeMismatch } from './sizes/alloc-size-mismatch/index.js';
import { arrayAssignment } from './initializers/array-assignment.js';
import { arrayCompare } from './strings/array-compare.js';
import { braceConstructor } from './initializers/brace-constructor.js';
import { commaInInitializer } from './initializers/comma-in-initializer.js';
import { copyOverrun } from './sizes/copy-overrun/index.js';
import { countMismatch } from './tables/count-mismatch/index.js';
import { danglingStorage } from './tables/dangling-storage.js';
import { designatorOrder } from './initializers/designator-order.js';
import { enumZeroDefault } from './initializers/enum-zero-default.js';
import { excessInitializers } from './initializers/excess-initializers.js';
import { fakeFlexibleArray } from './trailing-arrays/fake-flexible-array/index.js';
import { flexibleArrayMisuse } from './trailing-arrays/flexible-array-misuse.js';
import { freeNonHeap } from './strings/free-non-heap.js';
import { inactiveUnionMember } from './uninitialized/inactive-union-member.js';
import { initializerOverride } from './initializers/initializer-override.js';
import { initializerType } from './initializers/initializer-type/index.js';
import { invalidInitializer } from './initializers/invalid-initializer.js';
import { literalToMutablePointer } from './strings/literal-to-mutable-pointer.js';
import { memberInitOrder } from './uninitialized/member-init-order/index.js';
import { flashRead } from './raw-memory/flash-read.js';
import { memcmpPadding } from './raw-memory/memcmp-padding.js';
import { memcpyNonPod } from './raw-memory/memcpy-non-pod.js';
import { memsetMisuse } from './raw-memory/memset-misuse/index.js';
import { memsetNonPod } from './raw-memory/memset-non-pod.js';
import { missingBraces } from './initializers/missing-braces.js';
import { missingComma } from './strings/missing-comma.js';
import { missingFieldInitializer } from './initializers/missing-field-initializer.js';
import { missingSentinel } from './tables/missing-sentinel/index.js';
import { narrowLoopCounter } from './sizes/narrow-loop-counter.js';
import { paddingLeak } from './uninitialized/padding-leak.js';
import { partialArrayFill } from './initializers/partial-array-fill.js';
import { shadowedInitializer } from './uninitialized/shadowed-initializer.js';
import { shortArrayArgument } from './sizes/short-array-argument.js';
import { indexOverrun } from './sizes/index-overrun.js';
import { sizeofArrayParam } from './sizes/sizeof-array-param.js';
import { sizeofAsCount } from './sizes/sizeof-as-count.js';
import { sizeofPointer } from './sizes/sizeof-pointer.js';
import { stringLiteralWrite } from './strings/string-literal-write.js';
import { structPun } from './raw-memory/struct-pun/index.js';
import { uncheckedCode } from './coverage/unchecked-code.js';
import { incompleteConstructor } from './strict/incomplete-constructor.js';
import { incompleteObject } from './strict/incomplete-object.js';
import { uncheckedFill } from './strict/unchecked-fill.js';
import { uninitializedField } from './uninitialized/uninitialized-field/index.js';
import { uninitializedMember } from './uninitialized/uninitialized-member.js';
import { uninitializedVariable } from './uninitialized/uninitialized-variable/index.js';
import { unterminatedString } from './strings/unterminated-string/index.js';
import { zeroLengthArray } from './trailing-arrays/zero-length-array/index.js';

const GROUPS: Readonly<Record<string, readonly Rule[]>> = {
  uninitialized: [
    uninitializedField,
    uninitializedVariable,
    uninitializedMember,
    memberInitOrder,
    inactiveUnionMember,
    shadowedInitializer,
    paddingLeak,
  ],
  strings: [stringLiteralWrite, unterminatedString, missingComma, arrayCompare, freeNonHeap, literalToMutablePointer],
  sizes: [
    sizeofArrayParam,
    sizeofPointer,
    sizeofAsCount,
    allocSizeMismatch,
    copyOverrun,
    shortArrayArgument,
    indexOverrun,
    narrowLoopCounter,
  ],
  'raw-memory': [memsetNonPod, memcpyNonPod, memsetMisuse, memcmpPadding, flashRead, structPun],
  'trailing-arrays': [zeroLengthArray, fakeFlexibleArray, flexibleArrayMisuse],
  initializers: [
    excessInitializers,
    initializerType,
    invalidInitializer,
    missingBraces,
    initializerOverride,
    designatorOrder,
    partialArrayFill,
    commaInInitializer,
    arrayAssignment,
    enumZeroDefault,
    braceConstructor,
    missingFieldInitializer,
  ],
  tables: [missingSentinel, countMismatch, danglingStorage, aliasedBuffer],
  coverage: [uncheckedCode],
  strict: [incompleteConstructor, incompleteObject, uncheckedFill],
};

/** Sorted by id. */
export const RULES: readonly Rule[] = Object.entries(GROUPS)
  .flatMap(([group, rules]) => rules.map((rule) => ({ ...rule, group })))
  .sort((left, right) => (left.id < right.id ? -1 : 1));
