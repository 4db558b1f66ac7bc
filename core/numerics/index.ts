export { counted, formatNumber } from "./format";
export { NormalEquations, project, type JacobianColumn } from "./normalEquations";
export {
  minimize,
  minimizeInSteps,
  type Iteration,
  type LeastSquaresProblem,
  type OptimizerSettings,
  type Solution,
} from "./optimizer";
export { amplitudeSpectrum, type Spectrum } from "./spectrum";
export { studentLimit } from "./student";
export { mainLine, type Line } from "./tune";
export { combinations, countBelow, deviation, dot, mean, norm, peak, percentile, rms } from "./vectors";
