export type { Answers, TableContents } from "./answers/answers";
export { isNotTaken, isTaken, RunBy } from "./answers/assumption";
export { compare, mathFunctions } from "./arithmetic";
export { arrowFault, isArrowSound, type ArrowFault } from "./arrows";
export { bind } from "./binding";
export { dependenciesIn, dependenciesOf, formulasIn, formulasOfInput } from "./dependencies";
export { MAX_ELEMENT_NAME } from "./elements";
export {
  asOf,
  Formula,
  historyOf,
  listSetting,
  textSetting,
  type Beam,
  type CommandRun,
  type Element,
  type Line,
  type Macro,
  type Placement,
  type Quantity,
  type Sequence,
  type Setting,
  type Table,
  type Use,
  type Variable,
  type Version,
} from "./entities";
export {
  ALIGNMENT_ERRORS,
  errorsOf,
  FIELD_ERRORS,
  lastErrorStep,
  type ErrorChange,
  type Errors,
  type NodeErrors,
} from "./errors/errors";
export { MAX_VARIABLE_NAME } from "./expressions";
export { finalValues } from "./finalValue";
export { inputsOf, nameOfInput } from "./formulaIndex";
export type { Incident, IncidentKind, Outcome } from "./incidents";
export { inputFilesOf } from "./inputFiles";
export { finish, interpret, interpretInSteps, updateInSteps } from "./interpret";
export type { Steps } from "./interpreter";
export { environmentOf, interpretFile } from "./interpretFile";
export { LastRun } from "./lastRun/lastRun";
export { planRun } from "./lastRun/planRun";
export {
  keyOfChain,
  lookupsReadBy,
  MOST_EXECUTIONS,
  RECORD_VERSION,
  tuneLookups,
  type Execution,
  type Observation,
  type RunPlan,
  type RunRecord,
  type StatementPlace,
} from "./lastRun/record";
export { elementListOf, expandedNodes } from "./layout/expandedNodes";
export { layOut, Layout, type LayoutFault, type LayoutNode } from "./layout/layout";
export { expandLine } from "./layout/lines";
export { misalignmentOf, MISALIGNMENTS, type PermanentMisalignment } from "./layout/misalignment";
export { patternOf } from "./layout/pattern";
export { placedElement, Positions, splitOccurrence } from "./layout/positions";
export { endsOfRange, indexOfPlace, placesOf, sliceRange, type ElementList } from "./layout/range";
export { belongsToClass, picksRows, selectedNodes, selectionsInForce } from "./layout/selection";
export { LOOP_BUDGET, MAX_LAYOUT_SIZE } from "./limits";
export { comparisonOf, goalsOf, matchBlocksIn, membersNamed, minimisersOf, type MatchBlock } from "./matchBlocks";
export { Model } from "./model";
export { overwrittenScripts } from "./overwrittenScripts";
export { isRandomFunction } from "./random/randomFormulas";
export { isAllSeen, Scope } from "./scope";
export { selectedBySelect, type Selected } from "./selected";
export { valueSpan } from "./settings";
export { execOf, NEVER, placeOf, Site } from "./site";
export { mainTableName, type KnownTable } from "./tables/contents";
export { TableText } from "./tables/tableFiles";
export { typedExpression } from "./typedExpression";
export { basedOn, Estimate, estimatedOr, gradeOf, knownOr, Unknown, type Basis, type Value } from "./value";
