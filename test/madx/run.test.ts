import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { headerNumber, parseTfs } from "../../grammars/tfs";
import { findEngine } from "../../runner/madx/findEngine";
import { engines, isAlive, RING, runFiles, valuesIn } from "../support/engines";
import { madxExecutable, tempFolder } from "../support/paths";

const q1Of = (path) => headerNumber(parseTfs(readFileSync(path, "utf8")).table, "Q1");
const listing = (folder) => readdirSync(folder, { recursive: true }).sort();

describe.concurrent.each(engines)("a run with $kind", (engine) => {
  test("lists what it wrote, knows tables by content, and finds tunes and match results", async () => {
    const match = "match, sequence=ring; vary, name=kd; global, q2=0.2; lmdif; endmatch;\n";
    const job = `${RING}${match}twiss, file="out/optics.dat";\nsave, sequence=ring, file=saved.tfs;\n`;
    const { verdict, files, folder, twiss, matches } = await runFiles(
      { "job.madx": job, "out/old.tfs": "" },
      { engine },
    );
    expect(verdict).toBe("succeeded");
    expect(files).toMatchObject([
      { path: join(folder, "out/optics.dat"), isTable: true },
      { path: join(folder, "saved.tfs"), isTable: false },
    ]);
    expect([twiss.q1, Number(twiss.q2.toFixed(4))]).toEqual([q1Of(files[0].path), 0.2]);
    const result = { constraints: [{ name: "q2", target: 0.2 }], variables: [{ name: "kd", initial: -0.3 }] };
    expect(matches).toMatchObject([{ ...result, outcome: "converged successfully" }]);
    expect(listing(folder)).toEqual(["job.madx", "out", "out/old.tfs", "out/optics.dat", "saved.tfs"]);
  });

  test("fails after a failed TWISS, though MAD-X reports success", async () => {
    const { verdict, found, log } = await runFiles(`${RING}kd = -30;\ntwiss;\nstop;\n`, { engine });
    expect(log).toContain("finished normally");
    expect([verdict, found.filter((each) => !each.startsWith("warning"))]).toEqual(["failed", ["error job.madx:8:1"]]);
  });

  test("fails at a crash by signal, which MAD-X cannot report", async () => {
    const { verdict, found, problems } = await runFiles('a = 1;\nsystem, "kill -ABRT $PPID; sleep 1";\na = 2;\n', {
      engine,
    });
    expect([verdict, found, problems[0].text]).toEqual(["failed", ["fatal job.madx:2:1"], "MAD-X crashed (SIGABRT)"]);
  });

  test("ends MAD-X and SYSTEM's children when stopped, whatever signals they ignore", async () => {
    const job = `system, "trap '' TERM INT; sleep 600 & echo $PPID $$ $! > pids; echo ready; wait";\n`;
    const { verdict, found, folder } = await runFiles(job, { engine, stopAt: /^ready/m });
    expect([verdict, found]).toEqual(["stopped", []]);
    const pids = readFileSync(join(folder, "pids"), "utf8").trim().split(" ");
    await vi.waitFor(() => expect(pids.map(isAlive)).toEqual([false, false, false]), 10_000);
  });

  test("with other values, an appended TWISS and outputs apart equals the edited job", async () => {
    const [out, file] = [join(tempFolder(), "é out"), join(tempFolder(), "twiss.tfs")];
    const job = 'call, file="é b/ring.seq";\ntwiss, file="tables/own.tfs";\nstop;\n';
    const files = { "job.madx": job, "é b/ring.seq": RING, "tables/own.tfs": "old" };
    const [run, edited] = await Promise.all([
      runFiles(files, { engine, job: { set: { KF: 0.33, "qd->k1": "-0.31" } }, twiss: { file }, out }),
      runFiles({ ...files, "é b/ring.seq": RING.replace("0.3; kd = -0.3", "0.33; kd = -0.31") }),
    ]);
    expect([q1Of(file), q1Of(join(out, "tables/own.tfs"))]).toEqual([edited.twiss.q1, edited.twiss.q1]);
    expect(listing(out)).toEqual(["tables", "tables/own.tfs"]);
    for (const [name, content] of Object.entries(files))
      expect(readFileSync(join(run.folder, name), "utf8")).toBe(content);
  });
});

describe.concurrent("other values", () => {
  const valuesWith = async (files, set) => valuesIn((await runFiles(files, { job: { set } })).log);

  test("replace every definition, so that what is computed at once follows", async () => {
    const job =
      "const c = 1;\nk = 1; a = k * 2 + c;\nif (a > 0) { K ! again\n := 5; b = k; }\nkk = 7;\nvalue, a, b, kk;\n";
    expect(await valuesWith(job, { k: -3, c: "2^4" })).toEqual({ a: 10, b: -3, kk: 7 });
  });

  test("reach an attribute in its definition, its children, its updates and the beam", async () => {
    const job = `q: quadrupole, l=1, k1:=k;\nchild: q;\na = q->k1;\nq, k1=4;\nb = q->k1;\nq->k1 = 5;
s: sequence, l=9;\nq, at=2;\nendsequence;\nbeam, energy=2;\nvalue, a, b, q->k1, child->k1, beam->energy;\n`;
    const run = await runFiles(job, { job: { set: { "q->k1": 0.1, "beam->energy": 7 } } });
    expect(valuesIn(run.log)).toEqual({ a: 0.1, b: 0.1, "q->k1": 0.1, "child->k1": 0.1, "beam->energy": 7 });
    expect(run.found).toEqual([]);
  });

  test("reach names that a macro builds, and knobs that are never set", async () => {
    const job = `m(NN): macro = { k.NN = NN; q.NN: quadrupole, l=NN; };\nexec, m(1); exec, m(2);
d := 2 * knob;\nvalue, k.1, k.2, q.1->l, q.2->l, d;\n`;
    const values = await valuesWith(job, { "k.2": 9, "q.1->l": 8, knob: 3 });
    expect(values).toEqual({ "k.1": 1, "k.2": 9, "q.1->l": 8, "q.2->l": 2, d: 6 });
  });

  test("reach into a large file, and through a link that the job makes", async () => {
    const many = Array.from({ length: 4000 }, (_, index) => `knob${index} = ${index};\n`).join("");
    const job = 'option, -echo;\nsystem, "ln -fns lib db";\ncall, file="db/many.str";\nvalue, knob2000, knob2001;\n';
    expect(await valuesWith({ "job.madx": job, "lib/many.str": many }, { knob2000: 1 })).toEqual({
      knob2000: 1,
      knob2001: 2001,
    });
  });

  test("fail the run if the job itself writes the definition", async () => {
    const job = `k = 1;\nsystem, "echo 'k = 2;' > made.str";\ncall, file="made.str";\n`;
    const { verdict, found } = await runFiles(job, { job: { set: { k: 3 } } });
    expect([verdict, found]).toEqual(["failed", ["error job.madx:3:1"]]);
  });

  test.each([
    [{ kff: 1 }, "Cannot set kff: the job neither defines nor uses it. Did you mean kf?"],
    [{ qf: 1 }, "it is an element"],
    [{ l: 1 }, "neither defines nor uses"],
    [{ pi: 3 }, "a constant of MAD-X"],
    [{ "qx->k1": 1 }, "the job defines no element qx"],
    [{ "qf->angel": 1 }, "a quadrupole has no angel"],
    [{ kf: "1; stop" }, "is not a MAD-X expression"],
    [{ "kf;stop": 1 }, "neither a variable nor element->attribute"],
  ])("refuse %o", (set, message) => expect(runFiles(RING, { job: { set } })).rejects.toThrow(message));
});

describe.concurrent("templates", () => {
  test("are filled in every style, from madx.json and from parameters, in called files too", async () => {
    const files = {
      "job.madx":
        'a = %(a).2f; b = %B; c = %C%;\ncall, file="${name}.str";\n! %NOT_NEEDED\nprintf, text="%g%%", value=e;\nvalue, a, b, c, d;\n',
      "x.str": "d = 1 + {d};\nm: multipole, knl={k};\n",
      "madx.json": '{ "templateValues": { "a": 1.234, "B": 0, "name": "x" } }',
    };
    const { log } = await runFiles(files, { job: { params: { B: "2", C: "3", d: "4" } } });
    expect(valuesIn(log)).toEqual({ a: 1.23, b: 2, c: 3, d: 5 });
  });

  test("for Python's format have their doubled braces made single", async () => {
    const { log } = await runFiles("if (1 > 0) {{ a = {a}; }}\nvalue, a;\n", { job: { params: { a: 2 } } });
    expect(valuesIn(log)).toEqual({ a: 2 });
  });

  test("for Jinja keep their own lines in messages", async () => {
    const job = "{% for i in range(n) -%}\n  k{{ i }} = {{ i * step }};\n{% endfor %}\n{# note #}\nbad;\nvalue, k2;\n";
    const { log, found } = await runFiles({ "job.madx.j2": job }, { job: { params: { n: "3", step: "0.5" } } });
    expect([valuesIn(log), found]).toEqual([{ k2: 1 }, ["warning job.madx.j2:5:1"]]);
  });

  test.each([
    ["a = %(a)s + ${b};\nc = %C;", "job.madx needs a value for a, b, C"],
    ["{% for i in range(n) %}{% endfor %}a = {{ a }} + {{ b | default(1) }};", "needs a value for n, a:"],
    ["{% for %}", "Cannot fill the template"],
  ])("name what is wrong with %s", (job, message) => expect(runFiles(job)).rejects.toThrow(message));

  test("are not seen in plain MAD-X", async () => {
    const job =
      'beam;\nm: multipole, knl={k}, ksl:={k};\nsystem, "date +%FT%T; echo ${HOME} %PATH%";\nvalue, beam%ring->pc;\n';
    expect((await runFiles(job)).verdict).toBe("succeeded");
  });
});

describe.concurrent("folders", () => {
  test("madx.json gives the working directory and maps paths", async () => {
    const { log, found } = await runFiles({
      "jobs/job.madx": 'call, file="here.str";\ncall, file="/afs/optics/far.str";\nvalue, a, b;\n',
      "work/here.str": "a = 1;",
      "clone/far.str": "b = 2;\nbad;",
      "madx.json": '{ "cwd": "work", "pathMappings": { "/afs/optics": "clone" } }',
    });
    expect([valuesIn(log), found]).toEqual([{ a: 1, b: 2 }, ["warning clone/far.str:2:1 < jobs/job.madx:2:1"]]);
  });

  test("with outputs apart, the job still reads its tables and scripts, and nothing is written beside or above it", async () => {
    const files = {
      "a/job.madx": `readtable, file="../t.tfs", table=t;\nsystem, "sh make.sh";\ncall, file=made;\nvalue, x;
write, table=t, file="../t.tfs";\nwrite, table=t, file="new.tfs";\n`,
      "a/make.sh": "cat part > made",
      "a/part": "x = table(t, s, 1);",
      "t.tfs": '@ TYPE %04s "USER"\n* NAME S\n$ %s %le\n"A" 5\n',
    };
    const out = tempFolder();
    const { log, folder } = await runFiles(files, { out });
    expect([valuesIn(log), listing(out)]).toEqual([{ x: 5 }, ["made", "new.tfs", "t.tfs"]]);
    expect(listing(folder)).toEqual(["a", ...Object.keys(files)].sort());
    expect(readFileSync(join(folder, "t.tfs"), "utf8")).toBe(files["t.tfs"]);
  });

  test("with outputs apart, the job still reads the file of an aperture", async () => {
    const job = "m: marker, apertype=pipe;\nvalue, m->l;\n";
    const { found, verdict } = await runFiles(
      { "job.madx": job, pipe: "1 0\n0 1\n-1 0\n0 -1\n" },
      { out: tempFolder() },
    );
    expect([found, verdict]).toEqual([[], "succeeded"]);
    expect((await runFiles({ "job.madx": job }, { out: tempFolder() })).found).not.toEqual([]);
  });

  test("a wrapper is given only paths that count from the working directory", async () => {
    const wrapper = join(
      tempFolder({ "wrap.sh": `cd "$1"; shift; case "$1" in /*) exit 9;; esac; exec "${madxExecutable()}" "$@"` }),
      "wrap.sh",
    );
    const engine = await findEngine({ configured: `sh "${wrapper}" \${cwd}` });
    const { found, folder, log } = await runFiles({ "job.madx": "call, file=b;\n", b: "bad;" }, { engine });
    expect([engine.kind, found, listing(folder)]).toEqual([
      "wrapper",
      ["warning b:1:1 < job.madx:1:1"],
      ["b", "job.madx"],
    ]);
    expect(log).not.toContain(".madxw");
  });
});
