import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cpymad } from "../../support/engines";
import { expectWithin, plainRun, study, studyFolder } from "../../support/studies";

const Q1 = "table(summ, q1)";
const tunes = { kind: "scan", results: { Q1 } };

test("a grid gives what separate runs give, and a failed point is recorded", async () => {
  const { table, folder, warnings } = await study({
    ...tunes,
    variables: { kqf: [0.45, 5, 0.47], "qd.1->k1": { from: -0.5, to: -0.4, count: 2 } },
  });
  const scan = table();
  expect(scan.KQF).toEqual([0.45, 0.45, 5, 5, 0.47, 0.47]);
  expect(scan.STATUS).toEqual(["ok", "ok", "failed", "failed", "ok", "ok"]);
  expect(scan.MESSAGE[2]).toMatch(/TWISS failed/i);
  expect(scan.Q1[2]).toBeNaN();
  expect(warnings.at(-1)).toMatch(/2 points failed/);
  for (const row of [0, 1, 4, 5]) {
    expect([scan.Q1[row]]).toEqual(
      plainRun(folder, `kqf=${scan.KQF[row]}; qd.1, k1=${scan["QD.1->K1"][row]}; twiss;`, [Q1]),
    );
  }
});

test("a point that kills MAD-X or never ends does not stop the others, with cpymad too", async () => {
  const statements = ['if (n == 2) { call, file="missing"; }', "while (n == 3) { a = 1; }", "twiss;"];
  const scan = { ...tunes, variables: { n: [1, 2, 3, 4] }, statements, timeout: 3 };
  const { STATUS, MESSAGE } = (await study(scan, { engine: cpymad })).table();
  expect(STATUS).toEqual(["ok", "failed", "failed", "ok"]);
  expect(MESSAGE.slice(1, 3)).toEqual([expect.stringMatching(/fatal.*missing/), "It took longer than 3 s."]);
});

test("seeds give what the exported statements give, in a process that has seen other seeds", async () => {
  const errors = {
    values: { δkqf: { rms: 0.01 }, "abs:qd.2->k1": { uniform: 0.01 }, "qf.3<dy>": "size" },
    elements: [
      { pattern: "^qd", DX: { rms: "size", cut: 2 }, DPSI: 1e-3, DKNR1: { rms: 1e-3 } },
      { class: "sextupole", DKN2: 0.01, DKS2: { uniform: 0.01, mean: 0.01 } },
    ],
  };
  const results = { Q1, X: "table(summ, xcomax)", Y: { column: "y", take: "peak" }, DQ: "table(summ, dq1)" };
  const scan = { kind: "scan", errors, results, variables: { size: [1e-4, 2e-4] }, seeds: { from: 4, to: 5 } };
  const { table, folder, notes } = await study(scan, { processes: 1 });
  expect(notes).toEqual([]);
  const found = table();
  expect(new Set(found.X).size).toBe(4);
  for (const row of [0, 3]) {
    const statements = `size=${found.SIZE[row]}; error.seed=${found.SEED[row]}; call, file="it.results/errors.madx"; twiss;`;
    const expected = plainRun(folder, statements, [Q1, results.X, "table(summ, ycomax)", results.DQ]);
    expectWithin([found.Q1[row], found.X[row], found.Y[row], found.DQ[row]], expected, 1e-13);
  }
});

test("each notation does what the statement written by hand does", async () => {
  const values = {
    Δkqf: 0.01,
    "rel:kqd": 0.02,
    "∆qf.1->k1": 0.003,
    "δqf.1->k1": 0.01,
    "QD.3<DX>": 1e-4,
    x: 1e-3,
    betx: 1,
  };
  const elements = [
    { range: "qd.5", DX: 1, DKN1: 1 },
    { range: "qd.5", DY: 2e-4, DKNR1: 0.01, replace: true },
    { range: "qd.5", DY: 1e-4, DKS1: 1e-3 },
  ];
  const results = Object.fromEntries(["x", "y", "betx", "muy"].map((name) => [name, `table(twiss, qf.9, ${name})`]));
  const scan = {
    kind: "scan",
    seeds: [1],
    errors: { values, elements },
    results,
    twiss: { betx: 10, bety: 5, x: 1e-3 },
  };
  const { table, folder } = await study(scan);
  const byHand = `kqf = kqf + 0.01; kqd = kqd * 1.02; qf.1, k1 = (kqf + 0.003) * 1.01;
    select, flag=error, range=qd.3; ealign, dx=1e-4; select, flag=error, clear;
    select, flag=error, range=qd.5; ealign, dy=3e-4; efcomp, dkn={0, 0.01 * kqd * 0.5}, dks={0, 1e-3};
    twiss, betx=11, bety=5, x=2e-3;`;
  const { X, Y, BETX, MUY } = table();
  expectWithin([X[0], Y[0], BETX[0], MUY[0]], plainRun(folder, byHand, Object.values(results)), 1e-12);
});

const rematching = "match; vary, name=kqd; vary, name=qd.1->k1; global, q2=3.2; simplex, calls=9; endmatch; twiss;";
test.each([
  ["a MATCH", { setup: "kqd := -1.05 * kqf;", statements: rematching }, false],
  ["a macro", { setup: "weaken: macro = { kqd = 0.99 * kqd; };", statements: "exec, weaken; twiss;" }, true],
  [
    "a formula with table()",
    { setup: "twiss; kqd := -0.15 * table(summ, q1);", statements: "kqd = 0.99 * kqd; twiss;" },
    true,
  ],
])("what %s changes does not reach the next point", async (_, { setup, statements }, restarts) => {
  const results = { Q2: "table(summ, q2)" };
  const { table, folder, notes } = await study(
    { kind: "scan", setup, statements, results, variables: { kqf: [0.45, 0.47] } },
    { processes: 1 },
  );
  expect(notes).toHaveLength(Number(restarts));
  expect(table().Q2.slice(1)).toEqual(plainRun(folder, `${setup} kqf = 0.47; ${statements}`, [results.Q2]));
});

test("the job's own errors outlast those of a point", async () => {
  const setup = "select, flag=error, range=qf.1; ealign, dx=1e-3;";
  const errors = { values: { "qf.1<dx>": "shift" } };
  const { table } = await study(
    { kind: "scan", setup, errors, variables: { shift: [1e-3, -1e-3] }, results: { X: "table(summ, xcomax)" } },
    { processes: 1 },
  );
  expect(table().X).toEqual([expect.toSatisfy((x) => x > 1e-3), 0]);
});

test("rerun reaches what the job computes at once, and without it the user is told", async () => {
  const folder = studyFolder();
  writeFileSync(join(folder, "fixed.madx"), 'call, file="ring.madx";\nfactor = 1;\nkqf = 0.47 * factor;\nstop;\n');
  const scan = { ...tunes, job: "fixed.madx", variables: { factor: [0.98, 1.02] } };
  expect((await study(scan, { folder })).warnings).toEqual([expect.stringContaining("same results")]);
  const expected = [0.98, 1.02].flatMap((factor) => plainRun(folder, `kqf = 0.47 * ${factor}; twiss;`, [Q1]));
  expect((await study({ ...scan, rerun: true }, { folder })).table().Q1).toEqual(expected);
});

test("an interrupted scan leaves the earlier result and resumes, unless a called file has changed", async () => {
  const folder = studyFolder();
  const scan = { ...tunes, variables: { kqf: { from: 0.45, to: 0.5, count: 6 } } };
  const whole = (await study(scan, { folder })).text("scan.tfs");
  const journal = join(folder, "it.results/unfinished-scan.jsonl");
  const interrupt = async () => {
    const controller = new AbortController();
    const progress = (text) => text.startsWith("Point 4") && controller.abort();
    await expect(study(scan, { folder, processes: 1, progress, signal: controller.signal })).rejects.toThrow(/abort/);
    appendFileSync(journal, '{"index":4,"val');
  };
  await interrupt();
  expect(readFileSync(join(folder, "it.results/scan.tfs"), "utf8")).toBe(whole);
  const steps = [];
  const resumed = await study(scan, { folder, progress: (text) => steps.push(text) });
  expect([steps.at(-1), resumed.text("scan.tfs"), existsSync(journal)]).toEqual(["Point 2 of 2", whole, false]);
  await interrupt();
  appendFileSync(join(folder, "../fodo/elements.madx"), "! changed\n");
  expect((await study(scan, { folder })).notes).toEqual([expect.stringContaining("starts from the beginning")]);
});

test.each([
  [{ variables: { kfq: [1] } }, "the job has no variable kfq"],
  [{ variables: { "qf->k1": [1] } }, "the sequence in use has no element qf"],
  [{ variables: { ncells: [1], kqf: [1, 2] }, combine: "list" }, "kqf has 2 values, and ncells has 1"],
  [{ results: { A: "table(summ, q11)" } }, "the table summ has no column q11. Did you mean Q1?"],
  [{ results: { A: "table(twiss, qf.99, betx)" } }, "the table twiss has no row qf.99"],
  [{ results: { A: "table(twis, betx, 1)" } }, "no table named twis"],
  [{ results: { A: "2 * kqff" } }, "the job has no variable kqff"],
  [{ results: { A: 'kqf; system, "x"' } }, "is not a MAD-X expression"],
  [{ setup: "qf.99, k1=0;" }, "MAD-X skipped a statement"],
  [{ setup: "qf.99->k1 = 0;" }, "no element qf.99"],
  [{ setup: ["a = 1;", "twiss"] }, /it\.study\.json:\d+:5: .*;/],
  [{ errors: { values: { "qf.13<dx>": 1 } } }, /no element qf\.13\.$/],
  [{ errors: { values: { "Δqf.1->k7": 1 } } }, "no element qf.1 with a numeric attribute k7"],
  [
    {
      setup: "select, flag=makethin, class=mq, slice=2; makethin, sequence=ring; use, sequence=ring;",
      errors: { values: { "qf.1<dx>": 1 } },
    },
    "qf.1 is sliced",
  ],
  [{ errors: { values: { x: 1 } } }, "a ring has no initial x"],
  [{ errors: { elements: [{ pattern: "^(qf|qd)", DX: 1 }] } }, "no element matches the pattern"],
  [{ job: "../fodo/elements.madx", variables: { ncells: [1] } }, "no sequence is in use"],
  [{ variables: { kqf: [7] } }, "every point failed"],
])("%j is refused", async (change, message) => {
  await expect(study({ ...tunes, variables: { kqf: [0.47] }, ...change }, { processes: 1 })).rejects.toThrow(message);
});
