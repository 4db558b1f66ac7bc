import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { columnsIn, expectWithin, plainRun, study, studyFolder } from "../../support/studies";

const thin = "mch.1, kick=2e-4; select, flag=makethin, slice=2; makethin, sequence=ring; use, sequence=ring;";

test.each([false, true])("tracks and losses are those of one plain TRACK, with onepass %s", async (onepass) => {
  const folder = studyFolder();
  const setup = `sf.1, k2=1; ${thin}`;
  writeFileSync(join(folder, "beam.tfs"), "* X PY\n$ %le %le\n0.08 0\n0.001 1e-4\n");
  const grid = { x: { from: 0.01, to: 0.05, count: 3 }, pt: 1e-4 };
  const { table } = await study(
    { kind: "track", setup, particles: "beam.tfs", grid, turns: 20, observe: ["bpm.9", "bpm.2"], onepass },
    { folder },
  );
  const starts = ["x=0.08", "x=0.001, py=1e-4", ...[0.01, 0.03, 0.05].map((x) => `x=${x}, pt=1e-4`)];
  plainRun(
    folder,
    `${setup} track, onetable, aperture, recloss, onepass=${onepass}; ${starts.map((start) => `start, ${start};`).join("")}
    observe, place=bpm.2; observe, place=bpm.9; run, turns=20; endtrack;
    write, table=trackone, file="tracks.tfs"; write, table=trackloss, file="losses.tfs";`,
  );
  for (const name of ["tracks.tfs", "losses.tfs"]) {
    const rowsOf = ({ NUMBER, ...rest }) =>
      NUMBER.map((number, row) =>
        [
          number,
          ...["TURN", "S", "X", "PX", "Y", "PY", "T", "PT"].map((key) => rest[key][row]),
          (rest.OBS_NAME ?? rest.ELEMENT)[row],
        ].join(),
      ).sort();
    expect(rowsOf(table(name))).toEqual(rowsOf(columnsIn(join(folder, name))));
  }
  const { SURVIVED, LOST_AT } = table("particles.tfs");
  expect([SURVIVED[0], SURVIVED[1], LOST_AT[0] !== "-", LOST_AT[1]]).toEqual([0, 20, true, "-"]);
});

test.each([false, true])(
  "in a linear ring each action is the same at every place and turn, with onepass %s",
  async (onepass) => {
    const particles = [{ x: 1e-3, y: 2e-3, pt: 1e-5 }];
    const { JX, JY, XN, PXN, OBS_NAME } = (
      await study({ kind: "track", setup: thin, particles, turns: 5, observe: ["bpm.3"], onepass })
    ).table("normalized.tfs");
    expect(new Set(OBS_NAME).size).toBe(3);
    for (const actions of [JX, JY])
      expectWithin(
        actions,
        actions.map(() => actions[0]),
        1e-3 * actions[0],
      );
    expect(XN[3] ** 2 + PXN[3] ** 2).toBeCloseTo(2 * JX[3], 15);
  },
);

test.each([
  [{}, 'thick sextupole sf.1: add MAKETHIN and USE to "setup"'],
  [{ setup: thin, observe: ["nowhere"] }, "no element nowhere"],
  [{ setup: thin, turns: 1e9 }, 'Increase "every"'],
  [{ grid: { x: { from: 0, to: 1, count: 1e6 }, y: [1, 2] } }, "more than 1,000,000 particles"],
])("%j is refused", async (change, message) => {
  await expect(study({ kind: "track", grid: { x: 0 }, turns: 1, ...change }, { processes: 1 })).rejects.toThrow(
    message,
  );
});
