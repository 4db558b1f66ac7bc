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
export { combinations, countBelow, dot, mean, norm, peak, rms } from "./vectors";
