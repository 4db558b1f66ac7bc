import { join } from "node:path";
import { expect, test } from "vitest";
import { askPython, columnsIn, expectWithin, plainRun, study, studyFolder } from "../../support/studies";

const setup = "ksf = 1.2; ksd = -2.4;";
const classes = ["quadrupole", "sbend", "sextupole"].map((name) => `select, flag=makethin, class=${name}, slice=2;`);
const thin = `${setup} ${classes.join("")} makethin, sequence=ring, style=teapot; use, sequence=ring;`;
const errors = { elements: [{ pattern: "^s[fd]", DKNR2: { rms: 0.1 } }] };
const withSeed = (seed) => `error.seed = ${seed}; call, file="it.results/errors.madx";`;

test("the dynamic aperture of each seed is where plain TRACK loses its first particle", async () => {
  const amplitudes = [4, 8, 10, 12, 14, 16, 20, 30];
  const { table, folder } = await study({
    kind: "dynamic-aperture",
    setup,
    slices: 2,
    errors,
    seeds: [1, 2],
    amplitudes,
    angles: 2,
    turns: 60,
  });
  const expected = [1, 2].flatMap((seed) =>
    [30, 60].map((angle) => {
      const starts = amplitudes.map(
        (n) =>
          `start, x=${n}*cos(${angle}*raddeg)*sx, px=-${n}*cos(${angle}*raddeg)*sx*ax, y=${n}*sin(${angle}*raddeg)*sy, py=-${n}*sin(${angle}*raddeg)*sy*ay;`,
      );
      plainRun(
        folder,
        `${thin} twiss; sx = sqrt(beam->ex*table(twiss,betx,1)); sy = sqrt(beam->ey*table(twiss,bety,1));
        ax = table(twiss,alfx,1)/table(twiss,betx,1); ay = table(twiss,alfy,1)/table(twiss,bety,1); ${withSeed(seed)}
        track, onetable, recloss, aperture; ${starts.join("\n")} run, turns=60, maxaper={0.1,0.01,0.1,0.01,1e30,1e30}; endtrack;
        write, table=trackloss, file="lost.tfs";`,
      );
      return amplitudes[Math.min(...columnsIn(join(folder, "lost.tfs")).NUMBER) - 2] ?? 0;
    }),
  );
  expect(table("by-seed.tfs").SIGMAS).toEqual(expected);
  expect(table("boundary.tfs").MEAN).toEqual([0, 1].map((at) => (expected[at] + expected[at + 2]) / 2));
  expect(table("by-turns.tfs").MIN.at(-1)).toBe(Math.min(...expected));
});

test("the tunes of a frequency map are nafflib's for the same turns", async () => {
  const folder = studyFolder();
  const common = { setup, slices: 2, turns: 1024, aperture: false };
  const map = (
    await study({ kind: "frequency-map", ...common, amplitudes: { x: [1, 3], y: [2] } }, { folder })
  ).table();
  const [ax, ay] = plainRun(
    folder,
    `${thin} twiss;`,
    ["x", "y"].map((u) => `table(twiss,alf${u},1)/table(twiss,bet${u},1)`),
  );
  const particles = map.X.map((x, at) => ({ x, px: -ax * x, y: map.Y[at], py: -ay * map.Y[at] }));
  const tracks = (await study({ kind: "track", ...common, particles }, { folder, name: "track" })).table(
    "normalized.tfs",
  );
  const theirs = askPython(
    `import nafflib, numpy as np
t = {k: np.array(v) for k, v in given.items() if k != "headers"}
rows = lambda n, half: (t["NUMBER"] == n) & (t["TURN"] > 512 * half) & (t["TURN"] <= 512 * (half + 1))
result = [nafflib.tune(t[u + "N"][rows(n, half)], t["P" + u + "N"][rows(n, half)], window_order=2) % 1
          for half in (0, 1) for u in "XY" for n in (1, 2)]`,
    tracks,
  );
  expectWithin(
    [...map.QX, ...map.QY, ...map.QX2, ...map.QY2],
    theirs.map((tune) => 3 + tune),
    1e-8,
  );
});

test("the detuning from tracking is PTC's anharmonicity", async () => {
  const { table, folder } = await study({
    kind: "detuning",
    setup,
    ptc: {},
    amplitudes: { from: 0.2, to: 1, count: 5 },
  });
  const wanted = ["anhx=1,0,0", "anhy=1,0,0", "anhx=0,1,0", "anhy=0,1,0"];
  const theirs = plainRun(
    folder,
    `${setup} ptc_create_universe; ptc_create_layout, model=2, method=4, nst=3;
    ${wanted.map((each) => `select_ptc_normal, ${each};`).join("")} ptc_normal, closed_orbit, normal, icase=5, no=4; ptc_end;`,
    wanted.map((_, row) => `table(normal_results, value, ${row + 1})`),
  );
  const { VALUE, ORDER } = table("coefficients.tfs");
  expectWithin(
    VALUE.filter((_, row) => ORDER[row] === 1),
    theirs,
    1e-3 * Math.max(...theirs.map(Math.abs)),
  );
});

test("with seeds and PTC, each seed's tracks are those of a plain PTC_TRACK", async () => {
  const particles = [{ x: 0.002, y: 0.001 }, { x: 0.5 }, { x: 0.004 }];
  const { table, folder } = await study({
    kind: "track",
    setup,
    ptc: {},
    errors,
    seeds: [5, 6],
    particles,
    turns: 4,
    observe: ["bpm.3"],
  });
  const { SEED, TURN, NUMBER, X, S } = table("tracks.tfs");
  for (const seed of [5, 6]) {
    const theirs = plainRun(
      folder,
      `${setup} ${withSeed(seed)} ptc_create_universe; ptc_create_layout, model=2, method=4, nst=3;
      ptc_start, x=0.004; ptc_track, icase=5, closed_orbit, turns=4, onetable, element_by_element; ptc_track_end; ptc_end;`,
      ["table(tracksumm, x, 2)"],
    );
    const ours = X.filter((_, row) => SEED[row] === seed && NUMBER[row] === 3 && TURN[row] === 4 && S[row] > 143);
    expectWithin(ours, theirs, 1e-15);
  }
  expect(table("particles.tfs").SURVIVED).toEqual([4, 0, 4, 4, 0, 4]);
});

test("a scan's statistics are NumPy's, and it keeps each point's table", async () => {
  const { table } = await study({
    kind: "scan",
    errors: { elements: [{ class: "quadrupole", DX: { rms: "size" } }] },
    variables: { size: [1e-4, 2e-4] },
    seeds: { from: 1, to: 7 },
    results: { X: { column: "x", take: "max" } },
    keepTables: { twiss: ["name", "x"] },
  });
  const { X } = table("scan.tfs");
  const theirs = askPython(
    "import numpy as np\nresult = [np.mean(given), np.std(given, ddof=1), *np.percentile(given, [5, 50, 95])]",
    X.slice(7),
  );
  const statistics = table("statistics.tfs");
  expectWithin(
    ["MEAN", "STD", "P5", "P50", "P95"].map((name) => statistics[`X_${name}`][1]),
    theirs,
    1e-15,
  );
  expect(Math.max(...table("point-09.twiss.tfs").X)).toBe(X[8]);
});

test("without apertures, a particle whose numbers stop being finite counts as lost", async () => {
  const particles = [{ x: 0.001 }, { x: 0.1, y: 0.05 }];
  const { table, summary } = await study({
    kind: "track",
    setup: "ksf = 8; ksd = -12;",
    slices: 2,
    aperture: false,
    particles,
    turns: 50,
  });
  const { NUMBER, TURN, X, Y } = table("tracks.tfs");
  const escape = TURN.find((_, row) => NUMBER[row] === 2 && !(Math.hypot(X[row], Y[row]) < 1));
  expect([table("particles.tfs").SURVIVED, summary[0]]).toEqual([[50, escape - 1], expect.stringContaining("1 lost")]);
});
