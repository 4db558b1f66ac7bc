import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { RING } from "../../core/checks/wording";
import { tempFolder } from "../../test/support/paths";
import { fixPaths } from "./batchFix";

async function fixed(source) {
  const path = join(tempFolder({ "job.madx": source }), "job.madx");
  await fixPaths([path], undefined);
  return readFileSync(path, "utf8");
}

test.each([
  ["q: quadrupol, l=1, tlit=0.1;\n", "q: quadrupole, l=1, tilt=0.1;\n"],
  ["q: quadrupole, l=1\n  k1=0.1;\n", "q: quadrupole, l=1,\n  k1=0.1;\n"],
  ["option, echo=0;\nbeam, particle=protron;\n", "option, echo=false;\nbeam, particle=proton;\n"],
  [`${RING}twiss, betx=1, bety=1\nsurvey;\n`, `${RING}twiss, betx=1, bety=1;\nsurvey;\n`],
])("a fix with one meaning is applied: %j", async (source, result) => expect(await fixed(source)).toBe(result));

test.each([
  ["an attribute, or an assignment", "q: quadrupole, l=1\nk1=0.1;\n"],
  ["SBEND, or RBEND", "b: xbend, l=1;\n"],
  ["the class may be what is wrong", "k: vkicker, hkick=0.1;\n"],
  ["a digit is no slip", "q: quadrupole, l=1, k2s=0.1;\n"],
  ["the element may be meant", "twist: drift, l=1;\ntwis;\n"],
  ["it would start a program", 'sytem, "rm a";\n'],
  ["which of the two is wrong", "a := a + 1;\nb = a;\n"],
])("a guess is left to the user: %s", async (_, source) => expect(await fixed(source)).toBe(source));

test("a fix that makes its statement worse is taken back, and the others stay", async () => {
  // With FILE, MAD-X goes on to read the attribute behind it, and stops there.
  const worse = `${RING}twiss, filename="a.tfs", chrom=2;\n`;
  expect(await fixed(`${worse}a = ln(2);\n`)).toBe(`${worse}a = log(2);\n`);
});
