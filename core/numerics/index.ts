export { counted, formatNumber } from "./format";
export type { JacobianColumn } from "./normalEquations";
export { minimize, type Iteration, type LeastSquaresProblem, type Solution } from "./optimizer";
export { amplitudeSpectrum, type Spectrum } from "./spectrum";
export { studentLimit } from "./student";
export { combinations, countBelow, dot, mean, norm, peak, rms } from "./vectors";
