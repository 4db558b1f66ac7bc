import { expect, test } from "vitest";
import { askPython, expectWithin } from "../../test/support/studies";
import { minimize } from "./optimizer";
import { studentLimit } from "./student";
import { dot } from "./vectors";

const settings = {
  method: "gauss-newton",
  stepSize: 1,
  dropSingularValues: 0,
  maxIterations: 500,
  ftol: 1e-15,
  xtol: 1e-12,
  gtol: 1e-12,
};
const METHODS = ["gauss-newton", "feedback", "levenberg-marquardt"];

const peer = askPython(
  `
import numpy as np
from scipy import optimize, stats
random = np.random.default_rng(1)
linear = []
for _ in range(12):
    a, b, towards = random.normal(size=(9, 6)) * 10.0 ** random.uniform(-2, 2, 6), random.normal(size=9), random.normal(size=6)
    stacked = np.vstack([a, 0.5 * np.eye(6)]), np.concatenate([b, 0.5 * towards])
    scales = np.linalg.norm(a, axis=0)
    u, s, v = np.linalg.svd(a / scales, full_matrices=False)
    found = dict(a=a, b=b, towards=towards, plain=np.linalg.lstsq(a, b)[0], nnls=optimize.nnls(a, b)[0],
                 both=optimize.nnls(*stacked)[0], dropped=v[:4].T @ (u[:, :4].T @ b / s[:4]) / scales)
    linear.append({key: value.tolist() for key, value in found.items()})
t = np.linspace(0, 4, 15)
y = 2 * np.exp(-0.7 * t) - 0.2 + random.normal(0, 0.02, 15)
solve = lambda **more: optimize.least_squares(lambda x: x[0] * np.exp(-x[1] * t) + x[2] - y, [1, 1, 0.1], ftol=1e-15, xtol=1e-15, gtol=1e-15, **more).x.tolist()
result = dict(linear=linear, t=t.tolist(), y=y.tolist(), free=solve(), bounded=solve(bounds=([-np.inf, -np.inf, 0], np.inf)),
              student=[stats.t.ppf(1 - 0.5 / n, n) for n in (3, 20, 101)])`,
  {},
);

const linear = ({ a, b }) => ({
  start: a[0].map(() => 0),
  residuals: async (x) => Float64Array.from(a, (row, index) => dot(row, x) - b[index]),
  jacobian: async (x) => x.map((_, column) => ({ values: Float64Array.from(a, (row) => row[column]) })),
});

const decay = {
  start: [1, 1, 0.1],
  residuals: async ([size, rate, floor]) =>
    Float64Array.from(peer.t, (t, index) => size * Math.exp(-rate * t) + floor - peer.y[index]),
  jacobian: async ([size, rate]) =>
    [(t) => Math.exp(-rate * t), (t) => -t * size * Math.exp(-rate * t), () => 1].map((slope) => ({
      values: Float64Array.from(peer.t, slope),
    })),
};

async function expectSolution(problem, options, expected) {
  const { x, isConverged } = await minimize(problem, { ...settings, ...options });
  expect(isConverged).toBe(true);
  expectWithin(x, expected, 1e-6 * Math.max(...expected.map(Math.abs)));
}

test.each(METHODS)(
  "%s gives SciPy's linear least squares and NNLS, with regularisation and dropped values",
  async (method) => {
    const nonNegative = new Array(6).fill(true);
    for (const each of peer.linear) {
      await expectSolution(linear(each), { method }, each.plain);
      await expectSolution({ ...linear(each), nonNegative }, { method }, each.nnls);
      await expectSolution(
        { ...linear(each), nonNegative, penalty: { weight: 0.25, towards: each.towards } },
        { method },
        each.both,
      );
      await expectSolution(linear(each), { method, dropSingularValues: 2 }, each.dropped);
    }
  },
);

test.each(["gauss-newton", "levenberg-marquardt"])("%s gives SciPy's least_squares", async (method) => {
  await expectSolution(decay, { method, stepSize: 0.5 }, peer.free);
  await expectSolution({ ...decay, nonNegative: [false, false, true] }, { method }, peer.bounded);
});

test("feedback asks for one Jacobian, and the step size is the share of the way", async () => {
  let calls = 0;
  const problem = linear(peer.linear[0]);
  const counting = { ...problem, jacobian: (x) => (calls++, problem.jacobian(x)) };
  const { x, reason } = await minimize(counting, { ...settings, method: "feedback", stepSize: 0.5, maxIterations: 2 });
  expect([calls, reason]).toEqual([1, "it reached the limit of 2 iterations"]);
  expectWithin(
    x,
    peer.linear[0].plain.map((value) => 0.75 * value),
    1e-9,
  );
});

test.each(METHODS)("%s does not call it converged when the model breaks before the minimum", async (method) => {
  const problem = linear({ a: [[1]], b: [1] });
  const walled = { ...problem, residuals: async (x) => (x[0] > 0.3 ? undefined : problem.residuals(x)) };
  expect(await minimize(walled, { ...settings, method })).toMatchObject({
    isConverged: false,
    reason: expect.stringContaining("unstable"),
  });
});

test("Student's limits are SciPy's", () => {
  expectWithin(
    [3, 20, 101].map((count) => studentLimit(1 / count, count)),
    peer.student,
    1e-9,
  );
});
