import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { selectionsInForce } from "../../core/model/layout/selection";
import { Scope } from "../../core/model/scope";
import { selectedBySelect } from "../../core/model/selected";
import { Unknown } from "../../core/model/value";
import { analyse } from "../support/analysis";
import { bareMadx } from "../support/bareMadx";
import { dice } from "../support/dice";

const RING = `beam; q: quadrupole, l=1; qf: q, k1=0.1; qd: q, k1=-0.1; qf1: qf; m.q11: marker; qq: multipole;
ring: sequence, l=20; qf, at=1; qd, at=3; m.q11, at=4; qf1, at=6; qq, at=8; qf, at=10; qd, at=11; endsequence;
use, sequence=ring;`;

/** The names that each SELECT selects for us, and those that MAD-X writes with it. */
function compare(flag, selections) {
  const writer = flag === "error" ? "ealign, dx=1e-9; esave" : "twiss, betx=1, bety=1";
  const statements = selections.map(
    (each, index) => `select, flag=${flag}, clear; select, flag=${flag}, ${each}; ${writer}, file="${index}.tfs";`,
  );
  const { model, path } = analyse([RING, ...statements].join("\n"));
  expect(bareMadx(path).finished).toBe(true);
  const runs = model.commands.filter(({ name, settings }) => name === "select" && !settings.has("clear"));
  for (const [index, run] of runs.entries()) {
    const file = join(dirname(path), `${index}.tfs`);
    const table = existsSync(file) ? readFileSync(file, "utf8") : "";
    const theirs = [...table.matchAll(/^ "(.+?)"/gm)].map(([, name]) => name.toLowerCase());
    const ours = selectedBySelect(model, run).members.map(({ key }) => key);
    // ESAVE writes no drifts, and not the last marker.
    const written = flag === "error" ? ours.filter((key) => !/^drift|end$/.test(key)) : ours;
    expect(written.sort(), selections[index]).toEqual(theirs.sort());
  }
}

test("patterns select what they select in MAD-X", () => {
  const { pick, times, below, chance } = dice(1);
  const signs = ["q", "q", "f", "1", "d", ".", ".*", "*", "\\.", "[fd]", "[^q]", "[0-9]", "m", "\\$"];
  const random = times(
    120,
    () => `${chance(0.4) ? "^" : ""}${times(1 + below(3), () => pick(signs)).join("")}${chance(0.4) ? "$" : ""}`,
  );
  const patterns = ["q*", "^(qf|qd)", "^.*", "QF", "qf1*", "qf1*$", "^q*$", "*", "[q", "q+", "^", "$", ...random];
  compare(
    "twiss",
    patterns.map((pattern) => `pattern="${pattern}"`),
  );
});

test.each(["twiss", "error"])("FLAG=%s reads range, class and full as in MAD-X", (flag) => {
  const ranges = ["qf", "qf[2]", "qd/qq", "qq/qd", "#s/qd[2]", "qf[3]", "nothing/#e"].map((each) => `range=${each}`);
  const others = ["full", "class=q", "class=qf", "class=drift", "class=marker, full", "class=quadrupole, pattern=1"];
  compare(flag, [...ranges, ...others, "range=qd/#e, class=qf", "range=qd, full"]);
});

test("a selection lasts until its CLEAR, and is unknown after code that we cannot see", () => {
  const { model } = analyse(`${RING} select, flag=error, class=q; select, flag=twiss, clear; select, flag=error, full;
    twiss; call, file="absent.madx"; survey; select, flag=error, clear; select, flag=error, class=qd;`);
  const at = (name) => new Scope(model, model.commands.find((run) => run.name === name).site.step);
  expect(selectionsInForce(at("twiss"), "error")).toHaveLength(2);
  expect(selectionsInForce(at("survey"), "error")).toBeInstanceOf(Unknown);
  expect(selectionsInForce(new Scope(model), "error")).toHaveLength(1);
});
