import { afterAll, beforeAll, expect, test } from "vitest";
import { headerNumber, numbersOf, textsOf } from "../../grammars/tfs";
import { unpackFigure } from "../../core/lattice/view/wire";
import { judge } from "../madx/optics/judge";
import { startServer } from "../support/languageServer";
import { tempFolder } from "../support/paths";

const JOB = `k = 0.3;
qf: quadrupole, l=1, k1:=k;
qd: quadrupole, l=1, k1=-0.3;
d: drift, l=2;
cell: line=(qf, d, qd, d);
long: line=(6001*cell);
beam; use, sequence=cell;
twiss, file="twiss.tfs";
`;
const madx = judge(JOB).twiss;
const tunes = `Q1 = ${headerNumber(madx, "Q1").toFixed(4)}, Q2 = ${headerNumber(madx, "Q2").toFixed(4)}`;
let server;
beforeAll(async () => {
  server = await startServer(tempFolder({ "job.madx": JOB }));
  await server.open("job.madx");
});
afterAll(() => server.stop());

const lenses = async () => {
  const all = await server.request("textDocument/codeLens", { textDocument: { uri: server.uri("job.madx") } });
  return all.filter(({ command }) => !command || command.command === "madx.lattice.open");
};
const ask = (method, argument) =>
  server.request("madx/lattice", { view: 1, uri: server.uri("job.madx"), method, argument });
const show = () => ask("show", { sequenceAtStep: { sequence: "cell", moment: 0 }, values: {}, plot: "beta" });
const hover = async () => (await server.at("textDocument/hover", "job.madx", 2, 1)).contents.value;

test("lines, USE and TWISS have lenses", async () => {
  expect((await lenses()).map(({ range, command }) => `${range.start.line + 1} ${command.title}`)).toEqual([
    "5 Show lattice",
    "6 Show lattice",
    "7 Show lattice",
    `7 ${tunes}`,
    `8 ${tunes}`,
  ]);
});

test("an element's hover has MAD-X's β and phase", async () => {
  const [text, row] = [await hover(), textsOf(madx, "NAME").indexOf("QD")];
  for (const column of ["BETX", "BETY", "MUX"])
    expect(text).toContain(String(Number(numbersOf(madx, column)[row].toPrecision(6))));
});

test("the cursor on a member of a line finds its row, and the row its definition", async () => {
  await show();
  const row = await ask("rowAt", { uri: server.uri("job.madx"), position: { line: 4, character: 20 } });
  expect(await ask("nameOf", row)).toBe("qd");
  expect((await ask("sourceOf", row)).range.start).toEqual({ line: 2, character: 0 });
});

test("an edit that spoils the lattice leaves the last good curves, in grey", async () => {
  const good = unpackFigure((await show()).figure).panels[0].series[0];
  await server.change("job.madx", JOB.replace("0.3;", "0.01;"));
  const { instability, isStale, figure } = await show();
  expect([instability, isStale]).toEqual(["unstable in the horizontal plane", true]);
  expect(unpackFigure(figure).panels[0].series[0]).toMatchObject({ colour: "grey", y: good.y });
  await server.change("job.madx", "a = 1;");
  await expect(show()).rejects.toThrow("The job does not define cell now.");
});

test("the optics of a large lattice keep neither the lenses nor a hover waiting", async () => {
  await server.change("job.madx", JOB.replace("sequence=cell", "sequence=long"));
  const waiting = (await lenses()).at(-1);
  expect(waiting.command).toBeUndefined();
  expect(await hover()).toContain("being computed");
  const { title } = (await server.request("codeLens/resolve", waiting)).command;
  expect(Number(/Q1 = ([\d.]+)/.exec(title)[1])).toBeCloseTo(6001 * headerNumber(madx, "Q1"), 3);
  expect(await hover()).toContain("first 4 exits");
});

test.each([
  ["qf: quadrupole", "k2 = 2*(k + 1);"],
  ["k = 0.3", "mb: sbend, l=1, angle:=0.1;"],
  ["cell: line", "value, k;"],
  ["beam;", 'title, "a";'],
])("the sliders and elements stay while a statement is typed before %s", async (next, statement) => {
  await server.change("job.madx", JOB);
  await show();
  for (let typed = 1; typed <= statement.length; typed++) {
    await server.change("job.madx", JOB.replace(next, `${statement.slice(0, typed)}\n${next}`));
    const shown = await show();
    const { count } = await ask("locate", { filter: "", drifts: true });
    expect([typed, shown.outline.knobs.map(({ key }) => key), count]).toEqual([typed, ["k"], 6]);
    if (shown.isHeld) await expect(ask("edits")).rejects.toThrow("not complete");
  }
  expect((await show()).isHeld).toBe(false);
});
