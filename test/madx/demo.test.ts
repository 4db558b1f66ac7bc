import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bareMadx } from "../support/bareMadx";
import { copyDemo } from "../support/paths";

const demo = copyDemo();

/** The numbers on the line of an output file that starts with these words. */
function numbers(file, ...words) {
  const lines = readFileSync(join(demo, file), "utf8").split("\n");
  const line = lines.map((line) => line.trim().split(/\s+/)).find((line) => words.every((word, i) => line[i] === word));
  return line.map(Number).filter(Number.isFinite);
}

const runsCleanly = (job) => expect(bareMadx(join(demo, job))).toMatchObject({ complaints: [], finished: true });

test("the FODO ring closes and reaches its working point", () => {
  runsCleanly("fodo/fodo.madx");
  for (const [header, goal] of Object.entries({ Q1: 3.28, Q2: 3.19, DQ1: -1, DQ2: -1 })) {
    expect(numbers("fodo/twiss.tfs", "@", header)[0]).toBeCloseTo(goal, 6);
  }
  const [s, , , x, y, z, theta] = numbers("fodo/survey.tfs", '"RING$END"');
  expect([s, Math.hypot(x, y, z), theta]).toEqual([144, expect.closeTo(0, 9), expect.closeTo(-2 * Math.PI, 8)]);
});

test("the transfer line ends in a round waist with no dispersion", () => {
  runsCleanly("transfer-line/line.madx");
  const [, , betx, alfx, , bety, alfy, , dx, dpx] = numbers("transfer-line/twiss.tfs", '"TARGET"');
  expect([betx, alfx, bety, alfy, dx, dpx]).toEqual([2, 0, 2, 0, 0, 0].map((goal) => expect.closeTo(goal, 6)));
});

test("tracking keeps the innermost particle and loses the outermost", () => {
  runsCleanly("tracking/tracking.madx");
  expect(numbers("tracking/trackone.tfs", "1", "512")[2]).toBeLessThan(0.01);
  expect(numbers("tracking/losses.tfs", "10")[1]).toBeLessThan(512);
});

test("MAD-X does with the mistakes what their comments say", () => {
  const { complaints } = bareMadx(join(demo, "mistakes.madx"));
  const expected = [/constant: e/, /lcell = 10 ncells/, /vkfocuslue/, /Twiss ignored/, /negative drift/];
  expect(complaints).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});
