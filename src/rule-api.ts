// All that a rule may import, by subject. What only one rule needs lives beside that rule.

// Being a rule: its interface, its context, and questions to other files.
export type { SoughtName, SummaryPart, Survey } from './flow/callees/project.js';
export { UnitFlow } from './flow/callees/unit-flow.js';
export { CodeContext } from './queries/context.js';
export { isWarningOff } from './queries/pragmas.js';
export type { Complaint, GapReport, MakerReport, Report, Rule, RuleContext } from './queries/rule.js';
export { definePart, defineSurvey, skipsTables, SurveyContext } from './queries/surveys.js';
export type { Gap } from './source/gap.js';
export type { Target } from './source/target.js';
export type { Doubt } from './verdict/doubts.js';

// Places in the source, and its text.
export { hasSkippedUse } from './preprocess/chunks/skipped-uses.js';
export { outlineOf } from './preprocess/lex/outline.js';
export { isWrittenInPlace, locationAt, siteOf, spanOf, type Extent, type Token } from './preprocess/token.js';
export type { Chunk } from './preprocess/unit.js';
export {
  including,
  insertedAfter,
  operandText,
  rewrite,
  singleQuoted,
  sizeText,
  unsafeFix,
  zeroing,
} from './queries/edits.js';
export { calleeName, describeExpression, sourceText, tokenText } from './semantics/source-text.js';
export type { Location, Span } from './source/source-file.js';

// The bound tree.
export { comparesAs, constantTestOf, isComparison, isEquality, isOrdering, NEGATED } from './semantics/comparisons.js';
export { sameExpression } from './semantics/same-expression.js';
export type { FunctionSymbol, Variable } from './semantics/symbols.js';
export type {
  Assignment,
  Binary,
  Call,
  Comma,
  ComparisonOperator,
  Designator,
  Entry,
  EnumeratorUse,
  Expression,
  FieldDeclaration,
  FunctionDefinition,
  Index,
  Initializer,
  ListInitializer,
  Literal,
  Loop,
  Member,
  New,
  Node,
  Return,
  SizeOf,
  Statement,
  ValueInitializer,
  VariableDeclaration,
  VariableUse,
} from './semantics/tree.js';
export {
  ancestors,
  conditionOf,
  conditionsAround,
  descendants,
  enclosing,
  enclosingFunction,
  forEachChild,
  forEachNode,
  isInside,
  nodesAfter,
  nodesIn,
  outermostCast,
  someNode,
  withoutCasts,
} from './semantics/walk.js';

// Types and their layout.
export {
  constructorsOf,
  hasTrivialDefaultConstruction,
  hasVtable,
  whyNotTriviallyCopyable,
} from './semantics/class-traits.js';
export { layoutOf, offsetOf, sizeOf } from './semantics/layout.js';
export { arrayOf, VOID } from './semantics/type-builders.js';
export { describeType, describeUnaliased, fieldKey, recordKey } from './semantics/type-names.js';
export {
  allFields,
  decay,
  elementCount,
  findField,
  innermostElement,
  integerOf,
  integerRange,
  isArithmetic,
  isBoolean,
  isByte,
  isCharacter,
  isDerivedFrom,
  isIntegral,
  isPlainChar,
  isScalar,
  isUnsizedArray,
  isVoidPointer,
  mayBeClass,
  mentionsUnknown,
  pointeeOf,
  recordOf,
  sameType,
  withoutReference,
} from './semantics/type-queries.js';
export type {
  ArrayType,
  Enumerator,
  EnumInfo,
  Field,
  FunctionType,
  PointerType,
  RecordInfo,
  RecordType,
  Type,
} from './semantics/types.js';

// Control and data flow.
export type { Pointee } from './flow/solve/flow-queries.js';
export { isDecidedBy, isGuarded } from './ir/queries/control-dependence.js';
export { countedLoop, countedLoopsAround, counterRangeOf, type CounterRange } from './ir/queries/counted-loops.js';
export { guardsOf, testsSince } from './ir/queries/guards.js';
export { reachingValues } from './ir/queries/reaching-values.js';
export { Round, roundOf, type AnyLoop } from './ir/queries/rounds.js';
export { mayHaveSideEffects } from './queries/uses/side-effects.js';
export { mayChangeObject } from './queries/uses/writes.js';
export { isBuiltFromBits, isClosing } from './semantics/closing-enumerators.js';
export type { Conversion } from './semantics/conversions.js';
export {
  asElementUse,
  boundsOf,
  conjunctsOf,
  elementsAt,
  isChangedIn,
  withoutStep,
  type Bound,
} from './semantics/counting.js';
export { endsByLeaving, leaves, mayLeave } from './semantics/leaving.js';
export { isStepped, isWorkedOn, mayBeModified, scalarValueOf, valuesOf } from './semantics/modification.js';
export {
  armsOf,
  calledNameOf,
  calleeTypeOf,
  declaredBy,
  expressionOf,
  fieldOf,
  isCharacterLiteral,
  isParameter,
  isVariable,
  listAround,
  parameterFor,
  placeAddressedBy,
  pointerBehind,
  selectedPart,
  storeTo,
  variableOf,
  writtenValue,
} from './semantics/shapes.js';
export { localUsesOf, usesIn } from './semantics/uses.js';

// What calls do.
export { declaredDemands, demandsOf, usesWholeSize, type Demand } from './flow/callees/array-demands.js';
export { anyBehaviourOf } from './flow/callees/wrappers/wrappers.js';
export type { Behaviour } from './library/behaviour.js';
export { MINDED_BY } from './library/structs.js';

// Hazards that flow analysis finds, and the makers of objects.
export { PADDING, type Doubted, type Hazard } from './flow/transfer/hazard.js';
export type { Evidence } from './objects/evidence.js';
export { isOfClass, type Maker } from './objects/facts.js';
export { listFields, nameOfMaker, notesOn, strongest, unreported } from './objects/reports.js';
export { actorOf, explain, originOf, storeNote, withoutLastIndex, type NoteStep } from './queries/hazards/notes.js';
export { isInStruct, unsetRead } from './queries/hazards/unset-read.js';

// Sizes and buffers.
export { allocationSizesOf, receiverOf, requestedSizesOf, type Receiver } from './queries/sizes/allocations.js';
export { capacityBehind, endsInPlaceholder, fixedArrayBehind, type Capacity } from './queries/sizes/capacity.js';
export { containerAsked, containerStartedBy } from './queries/sizes/containers.js';
export { isFlexibleFallback } from './queries/sizes/flexible-fallback.js';
export { formatOf, knownString } from './queries/sizes/formats.js';
export { indicesFrom, indicesUnder, loopCountingTo, sameBuffer, type SizedIndex } from './queries/sizes/indexing.js';
export { foreignSizeOf, sharesHeader, startsWith } from './queries/sizes/related-types.js';
export {
  constantOf,
  counted,
  definitionOf,
  factorsOf,
  mentions,
  mentionsSizeOf,
  scalesOf,
  sizesCarriedBy,
  termsOf,
} from './queries/sizes/size-values.js';
export { countedArgumentsOf, sizedArgumentsOf, type SizedArgument } from './queries/sizes/sized-buffers.js';
export {
  joined,
  lengthAfter,
  lengthIn,
  measuredString,
  measuresNumber,
  stringWriteOf,
  type Length,
} from './queries/sizes/string-lengths.js';
export {
  bufferUseOf,
  closedObjectOf,
  elementAccessOf,
  elementOf,
  isFollowed,
  trailingArrayOf,
} from './queries/sizes/trailing-arrays.js';

// Tables and initializer lists.
export {
  describeSubject,
  everyValue,
  hasSureType,
  isAllZero,
  isStdArray,
  listedFields,
  numberOf,
  omittedFields,
  withWrapper,
  writtenListOf,
} from './queries/tables/initializer-lists.js';
export { accidentalJoins, accidentalJoinsIn, isJoined, type Join } from './queries/tables/joined-literals.js';
export { holdsMismatch, isListForPointer, mismatchOf, type Mismatch } from './queries/tables/scalar-mismatch.js';
export { mayBeRewritten, mayWriteEntries } from './queries/tables/table-writes.js';
export { isPositional, isText, tableOf, withoutDecay, type Table } from './queries/tables/tables.js';

// Classes, and objects as bytes.
export { addressedBy, byteOperationsOf, type ByteAction, type ByteOperation } from './queries/bytes/byte-operations.js';
export {
  classBytesOf,
  describeClassBytes,
  levelOfClassBytes,
  nonTrivialClass,
  notesOnClassBytes,
  type ClassBytes,
} from './queries/bytes/class-bytes.js';
export { instanceBytesOf, type MethodRun } from './queries/bytes/instance-bytes.js';
export { bytesOfWhole, countPadding, explainBytes } from './queries/bytes/struct-bytes.js';
export { accessOf, isDeferred } from './queries/classes/accesses.js';
export { isMemberOfForeignRecord } from './queries/classes/foreign-records.js';
export { isBetweenLifetimes, mayPlace } from './queries/classes/lifetimes.js';
export { isOwnObject, methodsCalledBy } from './queries/classes/own-members.js';
export type { Level } from './report/html/data.js';
