import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseScript, problemsOf } from "../../grammars/madx/script";
import { analyseFile } from "../support/analysis";
import { askMadx, differingVariables, expectSameLattice } from "../support/judge";
import { copyLattice, corpus } from "../support/paths";

const lattices = join(corpus, "lattices");

// MAD-X itself warns of the first. The comparison of attributes confirms the second: LEIR's solenoids stay off.
const TRUE_ALARMS = { ti2: ["ignored-attribute"], leir: ["frozen-formula"] };

describe.each(readdirSync(lattices))("%s", (name) => {
  test("every file parses without an error", () => {
    for (const file of readdirSync(join(lattices, name))) {
      expect(problemsOf(parseScript(readFileSync(join(lattices, name, file), "utf8")))).toEqual([]);
    }
  });

  test("the job has no false alarm", () => {
    const { alarms } = analyseFile(join(lattices, name, "job.madx"));
    expect(alarms.map(({ code }) => code)).toEqual(TRUE_ALARMS[name] ?? []);
  });

  test("variables, attributes and positions are MAD-X's", () => {
    const file = join(copyLattice(name), "upToUse.madx");
    writeFileSync(file, readFileSync(join(lattices, name, "job.madx"), "utf8").replace(/^twiss.*/m, ""));
    const ours = analyseFile(file);
    const [theirs] = askMadx([{ file, sequence: ours.model.uses[0].sequence.key }]);
    expect(differingVariables(ours, theirs.variables)).toEqual([]);
    expectSameLattice(ours, theirs);
  });
});
