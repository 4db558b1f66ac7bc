import { expect, test } from "vitest";
import { mathFunctions } from "../../core/model/arithmetic";
import { defaultBeam } from "../../core/model/beam";
import { agree, analyse } from "../support/analysis";
import { askMadx, differingVariables, expectSameLattice } from "../support/judge";
import { randomLattice, randomProgram } from "../support/randomPrograms";

const seeds = Array.from({ length: Number(process.env.MADXW_SEEDS ?? 40) }, (_, index) => index + 1);

function differingExpressions(ours, expressions) {
  return Object.entries(expressions).flatMap(([text, theirs]) =>
    agree(ours.value(text), theirs === "nan" ? NaN : theirs) ? [] : [`${text} is ${theirs}, not ${ours.value(text)}`],
  );
}

test("random programs end with MAD-X's variables", () => {
  const programs = seeds.map((seed) => analyse(randomProgram(seed)));
  for (const [index, { variables }] of askMadx(programs.map(({ path }) => ({ file: path }))).entries()) {
    expect(differingVariables(programs[index], variables), `seed ${seeds[index]}`).toEqual([]);
  }
});

test("random lattices have MAD-X's elements, positions and beam", () => {
  const lattices = seeds.map((seed) => analyse(randomLattice(seed)));
  const expressions = [
    ...Object.keys(defaultBeam().values).map((attribute) => `beam->${attribute}`),
    "mb->l",
    "m2->k1l",
    "m2->k2l",
    "mb->rhoinv",
  ];
  for (const [index, theirs] of askMadx(
    lattices.map(({ path }) => ({ file: path, sequence: "ring", expressions })),
  ).entries()) {
    expect(
      lattices[index].alarms.filter(({ severity }) => severity === "error").map(({ message }) => message),
      `seed ${seeds[index]}`,
    ).toEqual([]);
    expectSameLattice(lattices[index], theirs, `seed ${seeds[index]}`);
    expect(differingExpressions(lattices[index], theirs.expressions), `seed ${seeds[index]}`).toEqual([]);
  }
});

test("every function, and the default beam, has MAD-X's values", () => {
  const points = ["0", "1e-13", "0.3", "(-0.7)", "1.49", "1.5", "2.5", "(-3.5)", "6", "20"];
  const calls = [...mathFunctions.keys()].flatMap((name) =>
    points.flatMap((x) => (name.startsWith("log") && x === "0" ? [] : `${name}(${x})`)),
  );
  const expressions = [
    ...calls,
    "2^3^2",
    "-2^2",
    "0^0",
    ...Object.keys(defaultBeam().values).map((attribute) => `beam->${attribute}`),
  ];
  const ours = analyse("");
  expect(differingExpressions(ours, askMadx([{ file: ours.path, expressions }])[0].expressions)).toEqual([]);
});
