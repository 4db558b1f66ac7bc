import { readdirSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { headerValue, readtableObstacle } from "../../grammars/tfs";
import { figureSvg } from "../../core/plots/figure/svg";
import { readSoundTable, readTable, writeTable } from "../../runner/files/tables";
import { viewOf } from "../../core/tableView/tableView";
import { bareMadx } from "../support/bareMadx";
import { corpus, tempFolder } from "../support/paths";
import { asPandas, differences, readWithPandas } from "../support/tfsPandas";

const folder = join(corpus, "tables");
const paths = readdirSync(folder, { recursive: true })
  .map((name) => join(folder, name))
  .filter((path) => statSync(path).isFile());
const ARCHIVES = /\.(tar|tar\.gz|xz|zip|zst)$/;
const INVALID = /bad_file|invalid_bool|no_col/;
const sound = paths.filter((path) => !ARCHIVES.test(path) && !INVALID.test(path));
const scratch = tempFolder();
const copyOf = (index) => join(scratch, `${index}.tfs`);
let tables, theirs;

beforeAll(async () => {
  tables = await Promise.all(sound.map(readSoundTable));
  tables.forEach((table, index) => writeTable(copyOf(index), table));
  theirs = readWithPandas([...sound, ...sound.map((_, index) => copyOf(index))]);
});

test("every table that tfs-pandas reads has the same values here", () => {
  const refused = sound.filter((_, index) => !theirs[index]).map((path) => relative(folder, path));
  // It cannot read #segment lines.
  expect(refused).toEqual([join("sirepo", "ptc_track.file.tfs")]);
  const found = sound.flatMap((path, index) =>
    theirs[index] ? differences(asPandas(tables[index]), theirs[index], relative(folder, path)) : [],
  );
  // It also drops the quotes inside a header that holds JSON.
  expect(found.filter((line) => !/^xsuite.*headers.*: \{"/.test(line))).toEqual([]);
});

test("what we write comes back exactly, and tfs-pandas reads it", async () => {
  for (const [index, table] of tables.entries()) {
    expect(await readSoundTable(copyOf(index))).toEqual(table);
    expect(differences(asPandas(table).columns, theirs[sound.length + index]?.columns, sound[index])).toEqual([]);
  }
});

test("READTABLE takes every table that its types allow", () => {
  const allowed = [...tables.entries()].filter(([, table]) => !readtableObstacle(table));
  const text = allowed.map(
    ([index]) => `readtable, file="${copyOf(index)}", table=t${index}; value, table(t${index}, tablelength);`,
  );
  const { log, complaints } = bareMadx(
    join(tempFolder({ "job.madx": `option, -echo;\n${text.join("\n")}\n` }), "job.madx"),
  );
  expect(complaints).toEqual([]);
  expect([...log.matchAll(/= +(\d+) ;/g)].map((match) => Number(match[1]))).toEqual(
    allowed.map(([, table]) => table.rowCount),
  );
  expect(allowed.length).toBeGreaterThan(20);
});

test("archives and invalid tables are named as such", async () => {
  for (const path of paths.filter((one) => !sound.includes(one))) {
    const complaint = await readTable(path).then(({ problems }) => `line ${problems[0]?.line}`, String);
    expect(complaint).toMatch(ARCHIVES.test(path) ? /archive/ : /line \d+/);
  }
});

test("every table can be drawn, and a twiss table gets its optics", () => {
  for (const table of tables.filter(({ columns }) => columns.some(({ type }) => type === "real"))) {
    const view = viewOf(table);
    const { plots, firstChoice } = view.summary([]);
    for (const plot of [firstChoice, ...plots.map(({ id }) => id)]) {
      expect(figureSvg(view.figure({ query: { derived: [], filter: {} }, plot, zooms: [] }))).not.toMatch(
        /NaN|undefined/,
      );
    }
    if (headerValue(table, "TYPE") === "TWISS") expect(plots[0].id).toBe("optics");
  }
});
