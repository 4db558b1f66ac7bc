export { allowedValues, apertureTypes, onOtherValue, particleNames, suggestedValues } from "./allowedValues";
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
export { columnReference, headerReference } from "./columnReference";
export { builtInTable, builtInTableNames, derivedColumns, tableColumns } from "./columns";
export { COMMAND_BLOCKS, effectsOf, JOB_ENDINGS, takesAttributes } from "./commandEffects";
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
