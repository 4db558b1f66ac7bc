export { checkInSteps } from "./check";
export { encodingFault } from "./encodingFault";
export type { Finding, Fix, Severity } from "./finding";
export { applyEdits, compatibleFixes, editsOf, movedBy, type FixableFinding } from "./fixes";
export { foldAcrossJobs } from "./floods";
export { matchesOf } from "./matches";
export { rules } from "./rules.generated";
export { ignoreComment } from "./suppression";
