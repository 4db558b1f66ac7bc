export {
  allowedValues,
  apertureSizes,
  apertureTypes,
  onOtherValue,
  particleNames,
  suggestedValues,
} from "./allowedValues";
export { INERT_COMMANDS, NUMBER_LIMITS, UNREAD_ATTRIBUTES } from "./attributeLimits";
export { attributeRole, type AttributeRole } from "./attributeRoles";
export {
  commandNames,
  constants,
  elementClassNames,
  findCommand,
  functionNames,
  lookupFunctionNames,
  predefinedVariables,
  type AttributeFacts,
  type AttributeType,
  type CommandFacts,
} from "./catalog";
export { flagForColumn, ptcOptionsForColumn } from "./columnOptions";
export { columnReference, headerReference } from "./columnReference";
export { builtInTable, builtInTableNames, derivedColumns, tableColumns } from "./columns";
export {
  COMMAND_BLOCKS,
  effectsOf,
  JOB_ENDINGS,
  PREPARATIONS,
  PTC_LAYOUT,
  takesAttributes,
  TWISS_TABLE,
} from "./commandEffects";
export {
  attributeReference,
  commandReference,
  constantReference,
  functionReference,
  keywordReference,
  mainAttributes,
} from "./reference";
export type { Topic } from "./reference/notes";
export { didYouMean, editDistance, suggest } from "./suggest";
