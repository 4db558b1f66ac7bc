import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { Scope } from "../../core/model/scope";
import { agree } from "./analysis";
import { python, tempFolder } from "./paths";

/** What the real MAD-X holds after each request's script: see judge.py. */
export function askMadx(requests) {
  const output = join(tempFolder(), "verdict.json");
  const { stdout, stderr, status } = spawnSync(python, [join(__dirname, "judge.py"), output], {
    input: JSON.stringify(requests),
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  if (status !== 0) throw new Error(stdout.slice(-1000) + stderr);
  return JSON.parse(readFileSync(output, "utf8"));
}

/** The variables on which we and MAD-X differ. Unknown counts as differing. */
export function differingVariables({ model }, variables) {
  const scope = new Scope(model);
  const names = new Set([...Object.keys(variables), ...model.variables.keys()]);
  return [...names].flatMap((name) => {
    const ours = scope.valueOf(name);
    const theirs = { nan: NaN, inf: Infinity, "-inf": -Infinity }[variables[name]] ?? variables[name];
    return typeof ours === "number" && agree(ours, theirs) ? [] : [`${name} is ${theirs}, not ${ours.reason ?? ours}`];
  });
}

/** Compares the last USE with MAD-X's: names, positions to 1e-9 m, and every numeric attribute to 1e-12. */
export function expectSameLattice({ model }, { nodes, elements }, label = "") {
  const { layout } = model.uses.at(-1);
  const scope = new Scope(model);
  expect(layout.unknown?.reason, label).toBeUndefined();
  expect(
    layout.nodes.map(({ element }) => element.key),
    label,
  ).toEqual(nodes.map(([name]) => name));
  const differences = layout.nodes.flatMap(({ element, centre, length }, index) => {
    const [name, start] = nodes[index];
    const isPlaced = Math.abs(centre - length / 2 - start) <= 1e-9;
    const wrong = Object.entries(elements[name]).filter(([attribute, theirs]) => {
      if (!Array.isArray(theirs)) return !agree(scope.stored(element, attribute), theirs);
      const ours = scope.array(element, attribute);
      return ours.length !== theirs.length || theirs.some((item, at) => !agree(ours[at], item));
    });
    return [
      ...(isPlaced ? [] : [`${name} starts at ${start}, not ${centre - length / 2}`]),
      ...wrong.map(([attribute, theirs]) => `${name}->${attribute} is ${theirs}`),
    ];
  });
  expect(differences.slice(0, 10), label).toEqual([]);
}
