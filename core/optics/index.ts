export { inStretches } from "./beamlineMaps";
export type { BeamlineElement, Misalignment, StraightMagnet } from "./input/elements";
export {
  CHROMATIC,
  COUPLING,
  FUNCTIONS,
  ORBIT,
  type InitialValues,
  type OpticsColumn,
  type ReferenceParticle,
  type TwissInput,
} from "./input/twissInput";
export { blockOf } from "./maps/blocks";
export { Frame, type Vector } from "./maps/frame";
export { newOpticsColumns, OPTICS_COLUMNS, OpticsPoint } from "./opticsColumns";
export { describeInstability, modeOf, type Instability } from "./periodic";
export { summaryOf } from "./summary";
export { survey, SURVEY_COLUMNS, type SurveyPlace } from "./survey";
export { TAPERING_ROUNDS, taperingOf } from "./tapering";
export { threaded, type Plane } from "./threader";
export { Twiss, type Solution, type TwissResult } from "./twiss";
