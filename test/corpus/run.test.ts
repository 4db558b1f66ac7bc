import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { madxw } from "../support/cli";
import { copyLattice, madxExecutable } from "../support/paths";

test("the LHC job gives its tune, and each of its 233 warnings is on a line that defines the marker named", () => {
  const cwd = copyLattice("lhc");
  const { status, stderr } = madxw(["run", "job.madx", "--madx", madxExecutable()], { cwd });
  expect(status).toBe(0);
  expect(readFileSync(join(cwd, "twiss.tfs")).toString("latin1", 0, 4096)).toMatch(/@ Q1 +%le +62\.30999953\n/);
  const lines = readFileSync(join(cwd, "lhc_as-built.seq"), "latin1").toLowerCase().split("\n");
  const warnings = [...stderr.matchAll(/^lhc_as-built\.seq:(\d+):\d+: warning: .*ignored: (\S+)$/gm)];
  expect(warnings).toHaveLength(233);
  expect(warnings.map(([, line]) => lines[line - 1].split(":")[0].trim())).toEqual(warnings.map(([, , name]) => name));
});
