import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { madxw } from "../support/cli";
import { ringTables } from "../support/tableJobs";

let cwd;
const plot = (...args) => madxw(["plot", ...args], { cwd });
const textsOf = ({ stdout }) =>
  [...stdout.matchAll(/<text[^>]*>(.*)<\/text>/g)].map(([, text]) => text.replace(/<.*?>/g, ""));

beforeAll(() => {
  cwd = ringTables(`twiss, file=twiss.tfs;
twiss, deltap=-0.001:0.001:0.001; write, table=summ, file=summ.tfs;
ptc_create_universe; ptc_create_layout; ptc_twiss, icase=4, no=3, normal, trackrdts; write, table=twissrdt, file=rdt.tfs; ptc_end;
select, flag=error, class=quadrupole; ealign, dx:=0.1*gauss(); esave, file=errors.tfs;`);
});

test.each([
  ["errors.tfs", ["Offset [m]", "QF", "Element"]],
  ["summ.tfs", ["Q1", "Q2", "Δp/p [10−3]"]],
  ["rdt.tfs", ["|fjklm|", "f3000", "f1020"]],
])("MAD-X's %s opens with what it is about", (file, texts) => {
  expect(textsOf(plot(file))).toEqual(expect.arrayContaining(texts));
});

test("labels, limits and a log scale apply to a ready plot", () => {
  const texts = textsOf(plot("twiss.tfs", "--x-label", "Place", "--log", "y", "--y-limits", "0.1:1000"));
  expect(texts).toEqual(expect.arrayContaining(["Place", "0.1", "1", "10", "100", "1000"]));
  expect(plot("twiss.tfs", "--y-limits", "5:1")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("lower limit"),
  });
});

test("the ending of the output chooses PNG or PDF, which holds its font", () => {
  for (const name of ["a.png", "a.pdf"]) expect(plot("twiss.tfs", "-o", name)).toMatchObject({ status: 0, stderr: "" });
  const png = readFileSync(join(cwd, "a.png"));
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 2700]);
  expect(readFileSync(join(cwd, "a.pdf"), "latin1")).toMatch(/^%PDF-[^]*\/FontFile2[^]*%%EOF\n$/);
  expect(plot("twiss.tfs", "-o", "a.jpg")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(".png or .pdf"),
  });
});
