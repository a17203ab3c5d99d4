// All that a rule may import: the rule interface, the bound tree with its types, and the queries.

export { Attached } from './source/attached.js';
export { type Language } from './source/source-file.js';
export { type Target } from './source/target.js';
export { outlineOf } from './preprocess/outline.js';
export { isWrittenInPlace, siteOf, spanOf, type Extent } from './preprocess/token.js';
export * from './semantics/class-traits.js';
export * from './semantics/counting.js';
export * from './semantics/layout.js';
export { type Behaviour } from './semantics/library/behaviour.js';
export * from './semantics/modification.js';
export * from './semantics/same-expression.js';
export * from './semantics/source-text.js';
export * from './semantics/symbols.js';
export * from './semantics/tree.js';
export * from './semantics/type-builders.js';
export * from './semantics/type-names.js';
export * from './semantics/type-queries.js';
export * from './semantics/types.js';
export * from './semantics/walk.js';
export { PADDING, type Hazard } from './flow/interpret/hazard.js';
export { type Pointee } from './flow/queries.js';
export { type Assumed, type Question, unmentionedElsewhere } from './flow/question.js';
export {
  MAX_LINKED_LENGTH,
  declaredDemands,
  demandsOf,
  exceedsTrait,
  type Demand,
  usesWholeSize,
} from './flow/summaries/array-demands.js';
export * from './queries/bytes/byte-drawing.js';
export * from './queries/bytes/byte-operations.js';
export * from './queries/bytes/class-bytes.js';
export * from './queries/bytes/instance-bytes.js';
export * from './queries/bytes/struct-bytes.js';
export * from './queries/classes/accesses.js';
export * from './queries/classes/foreign-records.js';
export * from './queries/classes/lifetimes.js';
export * from './queries/classes/own-members.js';
export * from './queries/hazards/notes.js';
export * from './queries/hazards/unset-read.js';
export * from './queries/rule.js';
export * from './queries/sizes/allocations.js';
export * from './queries/sizes/capacity.js';
export * from './queries/sizes/containers.js';
export * from './queries/sizes/flexible-fallback.js';
export * from './queries/sizes/formats.js';
export * from './queries/sizes/indexing.js';
export * from './queries/sizes/size-values.js';
export * from './queries/sizes/sized-buffers.js';
export * from './queries/sizes/string-allocations.js';
export * from './queries/sizes/string-lengths.js';
export * from './queries/sizes/trailing-arrays.js';
export * from './queries/tables/enum-tables.js';
export * from './queries/tables/initializer-lists.js';
export * from './queries/tables/joined-literals.js';
export * from './queries/tables/scalar-mismatch.js';
export * from './queries/tables/table-origins.js';
export * from './queries/tables/tables.js';
export * from './queries/uses/assignments.js';
export * from './queries/uses/side-effects.js';
export * from './queries/uses/writes.js';
