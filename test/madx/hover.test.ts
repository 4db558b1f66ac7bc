import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseTfs } from "../../grammars/tfs";
import { hoverAt } from "../../server/features/hover/hover";
import { positionHints } from "../../server/features/inlayHints/positions";
import { bareMadx } from "../support/bareMadx";
import { analysed } from "../support/fixture";

const JOB = `
arc = 1.2;
rb: rbend, l=2, angle:=arc/3;
kick: multipole, knl={0.05};
cell: sequence, l=8, refer=entry;
  ip: marker, at=0.5;
  b1: rb, at=1, from=ip;
  b2: rb, at=2, from=b1;
endsequence;
ring: sequence, l=25, refer=exit;
  cell, at=12;
  kick, at=15;
  b3: rb, at=4*5;
endsequence;
beam, particle=ion, mass=11.1749, charge=6, brho=3, exn=1e-6;
use, sequence=ring;
survey, file="survey.tfs";
twiss, betx=1, bety=1;
create, table=b, column=en, p, g, x, f;
en = beam->energy; p = beam->pc; g = beam->gamma; x = beam->ex; f = beam->freq0;
fill, table=b;
write, table=b, file="beam.tfs";
`;

test("the figures in hovers and hints are MAD-X's", async () => {
  const { snapshot, path } = await analysed(JOB);
  expect(bareMadx(path("job.madx")).complaints).toEqual([]);
  const column = (file, name) =>
    parseTfs(readFileSync(path(file), "utf8")).table.columns.find((each) => each.name.toLowerCase() === name).values;
  const row = (name) => column("survey.tfs", "name").indexOf(name.toUpperCase());
  const exitOf = (name) => column("survey.tfs", "s")[row(name)];
  const { text } = snapshot.file;
  const figure = (word, pattern) => Number(pattern.exec(hoverAt(snapshot, text.indexOf(word), String).markdown)[1]);

  for (const name of ["b1", "b2", "b3"])
    expect(figure(`${name}:`, /In `ring` from s = \S+ to (\S+)/)).toBeCloseTo(exitOf(name), 7);
  expect(figure("ring:", /angle \*\*(\S+)/)).toBeCloseTo(-column("survey.tfs", "theta").at(-1), 8);
  const entryOf = (name) => exitOf(name) - column("survey.tfs", "l")[row(name)];
  const hinted = positionHints(snapshot, { start: 0, end: text.length }).map(({ label }) =>
    Number(label.split(" ")[2]),
  );
  expect(hinted).toEqual([exitOf("ip"), entryOf("b1"), entryOf("b2"), exitOf("b3")].map((s) => expect.closeTo(s, 5)));
  for (const [name, label] of Object.entries({
    en: "Total energy",
    p: "Momentum",
    g: "γ",
    x: "Geometric",
    f: "Revolution",
  }))
    expect(figure("beam,", new RegExp(`\\| ${label}[^|]*\\| ([\\d.e-]+)`)) / column("beam.tfs", name)[0]).toBeCloseTo(
      1,
      5,
    );
});
