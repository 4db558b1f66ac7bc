// Orthogonal distance regression: least squares with errors in the actions as well as in the tunes.
import { CholeskyDecomposition, Matrix, solve } from "ml-matrix";
import { dot, minimize, type Solution } from "../../../core/numerics";

export interface Sample {
  x: number[];
  xErrors: number[];
  y: number[];
  yErrors: number[];
}

/** A model that is linear in its coefficients. */
export interface Curve {
  /** For each y, the factor of each coefficient. */
  terms: (x: number[]) => number[][];
  /** For each y, its derivative by each x. */
  slopes: (x: number[], coefficients: number[]) => number[][];
}

export interface OrthogonalFit {
  coefficients: number[];
  /** Scaled by the reduced χ², as ODRPACK's are. */
  errors: number[];
  reducedChiSquare: number;
}

const SETTINGS = {
  method: "levenberg-marquardt",
  stepSize: 1,
  dropSingularValues: 0,
  maxIterations: 2000,
  ftol: 1e-14,
  xtol: 0,
  gtol: 1e-9,
} as const;

/** Finds the sample's nearest point on the curve. There, its distance and the derivatives, in units of its errors. */
function distance(
  { x, xErrors, y, yErrors }: Sample,
  curve: Curve,
  coefficients: number[],
): { residuals: Matrix; jacobian: Matrix } {
  const variances = (errors: number[]): Matrix => Matrix.diag(errors.map((error) => error ** 2));
  let shift = x.map(() => 0);
  for (let round = 0; ; round++) {
    const nearest = x.map((value, index) => value + shift[index]!);
    const [terms, slopes] = [curve.terms(nearest), curve.slopes(nearest, coefficients)];
    const miss = Matrix.columnVector(
      terms.map((row, index) => dot(row, coefficients) - dot(slopes[index]!, shift) - y[index]!),
    );
    const spread = new Matrix(slopes).mmul(variances(xErrors));
    const covariance = spread.mmul(new Matrix(slopes).transpose()).add(variances(yErrors));
    const better = spread.transpose().mmul(solve(covariance, miss)).neg().getColumn(0);
    if (round < 200 && better.some((value, index) => Math.abs(value - shift[index]!) > 1e-11 * xErrors[index]!)) {
      // Half steps settle a point that lies so far inside a bend that whole ones swing about.
      shift = round < 10 ? better : better.map((value, index) => (value + shift[index]!) / 2);
      continue;
    }
    const root = new CholeskyDecomposition(covariance.clone().add(covariance.transpose()).div(2)).lowerTriangularMatrix;
    return { residuals: solve(root, miss), jacobian: solve(root, new Matrix(terms)) };
  }
}

/** A text if it fails, with the reason. */
export async function orthogonalFit(
  samples: Sample[],
  curve: Curve,
  pause?: () => Promise<void>,
): Promise<OrthogonalFit | string> {
  const count = curve.terms(samples[0]!.x)[0]!.length;
  const fit = (data: Sample[], start: number[]): Promise<Solution | undefined> => {
    let parts: ReturnType<typeof distance>[] = [];
    const stacked = (pick: (part: (typeof parts)[number]) => number[]): Float64Array =>
      Float64Array.from(parts.flatMap(pick));
    const residuals = (coefficients: number[]): Promise<Float64Array> => {
      parts = data.map((sample) => distance(sample, curve, coefficients));
      return Promise.resolve(stacked((part) => part.residuals.getColumn(0)));
    };
    const jacobian = (): Promise<{ values: Float64Array }[]> =>
      Promise.resolve(start.map((_, column) => ({ values: stacked((part) => part.jacobian.getColumn(column)) })));
    return minimize({ start, residuals, jacobian, pause }, SETTINGS);
  };
  // The distance can have several minima. Like omc3, take the one that is reached from a plain fit.
  const unweighted = samples.map((sample) => ({
    ...sample,
    xErrors: sample.x.map(() => 0),
    yErrors: sample.y.map(() => 1e-4),
  }));
  const plain = await fit(unweighted, new Array<number>(count).fill(0));
  if (plain && plain.equations.rank < count) return "the kicks have too few different actions";
  const solution = plain && (await fit(samples, plain.x));
  if (!solution?.isConverged) return solution?.reason ?? "its numbers are not finite";
  const reducedChiSquare = dot(solution.residuals, solution.residuals) / (samples.length - count);
  const errors = solution.equations.variances().map((variance) => Math.sqrt(variance * reducedChiSquare));
  return { coefficients: solution.x, errors, reducedChiSquare };
}
