import { expect, test } from "vitest";
import { analysed } from "../../test/support/fixture";
import { signatureHelpAt } from "./signatureHelp";

const DEFINITIONS = "! Scans a knob.\nscan(Knob, amount): macro = { a = 1; };\ncell(f, d): line = (f, d);\n";

async function help(text) {
  const { snapshot, offset } = await analysed(DEFINITIONS + text);
  const found = signatureHelpAt(snapshot, offset);
  const signature = found?.signatures[found.activeSignature];
  const parameter = signature?.parameters[found.activeParameter];
  return { signature, parameter, active: parameter && signature.label.slice(...parameter.label) };
}

test.each([
  ["a = SQRT($0", "sqrt(x)", "x"],
  ["a = sqrt(1 + (2*$0", "sqrt(x)", "x"],
  ["a = sqrt(table(summ, q1) + $0", "sqrt(x)", "x"],
  ["a = table(twiss, $0", "table(table, row, column)", "row"],
  ["a = table(twiss, qf, $0);", "table(table, row, column)", "column"],
  ["a = table(summ, $0", "table(table, column)", "column"],
  ["a = table(twiss, betx, $0", "table(table, column, number)", "number"],
  ["exec, scan($0", "scan(Knob, amount)", "Knob"],
  ["exec, scan(a,\n ! one, two\n $0", "scan(Knob, amount)", "amount"],
  ["ring: line = (2*cell(a, $0", "cell(f, d)", "d"],
])("%j", async (text, label, active) => {
  expect(await help(text)).toMatchObject({ signature: { label }, active });
});

test("a macro is described by its comment", async () => {
  expect((await help("exec, scan($0")).signature.documentation.value).toBe("Scans a knob.");
});

test("in a value, it tells the attribute's meaning and unit", async () => {
  const { active, parameter } = await help("q: quadrupole, l=1, k1:=2*$0");
  expect(active).toBe("k1");
  expect(parameter.documentation.value).toContain("m⁻²");
  expect((await help("q: quadrupole, fint=$0")).active).toBe("fint");
});

test.each(["a = sqrt(2)$0", "a = 1; $0", "twiss, chrom;$0", "! sqrt($0", "if ($0", "scan($0"])(
  "none at %j",
  async (text) => {
    expect((await help(text)).signature).toBeUndefined();
  },
);
