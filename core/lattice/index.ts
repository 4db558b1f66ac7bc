export { opticsAnswers } from "./answers/opticsAnswers";
export type { Row } from "./beamline/beamline";
export type { Caveat } from "./beamline/caveat";
export {
  definitionsOf,
  expandedSequences,
  finalSequence,
  nameOf,
  sequenceOfCommand,
  sequenceWithId,
  statesOfSequence,
  type SequenceAtStep,
  type SequenceAtStepId,
} from "./beamline/sequenceAtStep";
export { htmlPage } from "./export/page";
export { sequenceScript } from "./export/sequence";
export { coefficientsOf, naturalSize } from "./knobs/coefficients";
export type { Effect } from "./knobs/drives";
export { knobsOf, knobsOfRow } from "./knobs/knobs";
export { editsFor, tryValues, type KnobValues } from "./knobs/tryValues";
export type { Goal } from "./match/fit";
export { matchResultOf, type MatchResult } from "./match/matches";
export { Lattice } from "./optics/lattice";
export type { Optics } from "./optics/optics";
export { describeCaveats, describeOptics, factsOf, totalsOf, type Fact } from "./optics/summary";
export { twissTable } from "./optics/table";
export { surveyOf, surveyTable } from "./survey/survey";
export { describeDifference, largestDifferences, sizeOf } from "./verify/compare";
export { madxRunOf, obstacleToMadx, type MadxRun } from "./verify/script";
export { STOP_STATEMENT, type StopPlace } from "./verify/stopPlace";
export { beamSizeOf, type BeamSize } from "./view/envelope";
export { opticsFigure, type Layer, type PlotQuery } from "./view/figures";
export { listCells, listColumns, rowClass, type ListColumn } from "./view/list";
export type { OpticsPlot } from "./view/plots";
export { stretchAround, stretchOfRange, type Stretch } from "./view/stretch";
export { floorFigure, stripOf, stripOfTable, type Strip } from "./view/strip";
export { tuneFigure } from "./view/tunes";
export { packFigure, unpackFigure, withStrip } from "./view/wire";
export { reachTargets, type Targets } from "./knobs/reachTargets";
