import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { engines, RING, runFiles, valuesIn } from "../support/engines";
import { madxExecutable, root, tempFolder } from "../support/paths";

const QUIET = "option, -echo, -info;\n";
const withoutDate = (log) => log.replace(/Execution date.*/, "");

/** The log of MAD-X by itself, with both streams in one pipe. */
function bareLog(files) {
  const options = { cwd: tempFolder(files), encoding: "latin1" };
  return new Promise((resolve) =>
    execFile("sh", ["-c", '"$0" job.madx 2>&1 | cat', madxExecutable()], options, (_, log) => resolve(log)),
  );
}

test("the conformance cases keep their log, and each first message lands on the line that MAD-X had just echoed", async () => {
  const folder = join(root, "test/conformance");
  const cases = readdirSync(folder)
    .flatMap((name) => (name.endsWith(".json") ? JSON.parse(readFileSync(join(folder, name), "utf8")) : []))
    .filter(({ madx }) => ["warning", "fatal", "crash"].includes(madx));
  const misplaced = [];
  for (const { id, source, files } of cases) {
    const all = { "job.madx": source, ...files };
    const [bare, run] = await Promise.all([bareLog(all), runFiles(all)]);
    expect(withoutDate(run.log), id).toBe(withoutDate(bare).replace(/^Segmentation fault.*\n/m, ""));
    const message = bare.search(/^ ?(\+{6} (warning|Error):|\+[=-]\+[=-]\+[=-] fatal|\+\+\+ memory)/m);
    let [line, position] = [0, 0];
    for (const text of Buffer.from(source).toString("latin1").split("\n")) {
      position = bare.indexOf(`\n${text}\n\n`, position);
      if (position < 0 || (message >= 0 && position >= message)) break;
      [line, position] = [line + 1, position + text.length + 2];
    }
    const [{ place, callers, certain }] = run.problems;
    const { line: first, endLine } = callers.at(-1) ?? place;
    // MAD-X reads on past a line that ends in a brace, unless a block began there.
    while (line > endLine && source.split("\n")[line - 2].endsWith("}")) line--;
    if (!certain || line < first || line > endLine) misplaced.push(`${id}: ${run.found[0]}, not line ${line}`);
  }
  expect(cases.length).toBeGreaterThan(80);
  expect(misplaced).toEqual([]);
});

describe.each(engines)("with $kind and no echo", (engine) => {
  test("messages are placed through CALLs, macros, branches and loops, and repeats are folded", async () => {
    const { found, problems, verdict } = await runFiles(
      {
        "job.madx": `${QUIET}call, file="sub dir/é.madx";\nn = 0; bad1;\nwhile (n < 5 + 1/(5-n)) { exec, m($n); n = n + 1; if (n == 5) { bad2; } }\ncall, file=nosuch;\n`,
        "sub dir/é.madx": "! é\nm(NUM): macro = {\n  a = 1; b = NUM / 0;\n};\n/* é */ bad3;\n",
      },
      { engine },
    );
    expect(found).toEqual([
      "warning sub dir/é.madx:5:9 < job.madx:2:1",
      "warning job.madx:3:8",
      "warning sub dir/é.madx:3:10 < job.madx:4:27",
      "warning job.madx:4:65",
      "warning job.madx:4:1",
      "fatal job.madx:5:1",
    ]);
    expect([problems[2].count, verdict]).toEqual([5, "failed"]);
  });
});

describe.concurrent("tracing changes nothing", () => {
  const same = async (files) => {
    if (typeof files === "string") files = { "job.madx": files };
    const [bare, run] = await Promise.all([bareLog(files), runFiles(files)]);
    expect(withoutDate(run.log)).toBe(withoutDate(bare));
    return run;
  };

  test("in the file to which ASSIGN sends the output", async () => {
    const job =
      'm: macro = { print, text="two"; bad1; };\nassign, echo="out.txt";\nprint, text="one"; exec, m;\nassign, echo=terminal;\nbad2;\n';
    const { found, folder } = await same(job);
    expect(readFileSync(join(folder, "out.txt"), "utf8")).toBe("one\ntwo\n");
    expect(found).toEqual(["warning job.madx:1:33 < job.madx:3:20", "warning job.madx:5:1"]);
  });

  test("under ASSIGN with warnings off, where a place past a branch is not certain", async () => {
    const start = 'option, -warn;\nassign, echo="out.txt";\na = 1;\n';
    expect((await same(`${start}exec, nosuch;\n`)).found).toEqual(["fatal job.madx:4:1"]);
    expect((await same(`${start}if (a > 1) { b = 1; }\nexec, nosuch;\nc = 1;\n`)).found).toEqual([
      "fatal job.madx:5:1 ?",
    ]);
  });

  test("when the job rewrites a file before it calls it", async () => {
    const stale = { "made.madx": "a = 1;\n", "make.sh": "printf 'a = 2;\\nb = 2 * -3;\\n' > made.madx\n" };
    const call = 'call, file="made.madx";\nvalue, a;\n';
    const byScript = await same({ "job.madx": `${QUIET}system, "sh make.sh";\n${call}`, ...stale });
    expect([valuesIn(byScript.log), byScript.found]).toEqual([{ a: 2 }, ["warning made.madx:2:1 < job.madx:3:1"]]);
    const write = 'assign, echo="made.madx"; print, text="a = 3;"; assign, echo=terminal;\n';
    expect(valuesIn((await same({ "job.madx": write + call, ...stale })).log)).toEqual({ a: 3 });
    const inLoop = `n = 0; while (n < 2) { n = n + 1; ${call}${write} };\n`;
    expect(valuesIn((await same({ "job.madx": inLoop, ...stale })).log)).toEqual({ a: 3 });
  });

  test("after CHDIR, sure or not", async () => {
    const files = { "x.madx": "a = 1;\n", "sub/x.madx": "a = 2;\nbad;\n" };
    const sure = await same({ "job.madx": 'chdir, dir="sub";\ncall, file="x.madx";\nvalue, a;\n', ...files });
    expect([valuesIn(sure.log), sure.found]).toEqual([{ a: 2 }, ["warning sub/x.madx:2:1 < job.madx:2:1"]]);
    const job = 'if (1 > 0) { chdir, dir="sub"; }\ncall, file="x.madx";\nvalue, a;\n';
    expect(valuesIn((await same({ "job.madx": job, ...files })).log)).toEqual({ a: 2 });
  });

  test("in a macro whose parameter would spoil a marker", async () => {
    const { found } = await same(
      "m(s): macro = { a = s; b = s / 0; };\nk(h): macro = { a = h; bad; };\nexec, m(1); exec, k(2);\n",
    );
    expect(found).toEqual(["warning job.madx:1:24 < job.madx:3:1", "warning job.madx:2:24 < job.madx:3:13"]);
  });

  test("in a match by macro, whose failed steps are no failure of the run", async () => {
    const match =
      "match, use_macro;\nvary, name=kd, step=3;\nm: macro = { twiss; a = table(summ, q2); };\nconstraint, expr=a=0.2;\nsimplex, calls=40;\nendmatch;\n";
    const { verdict, matches, log } = await same(RING + QUIET + match);
    expect(log).toContain("TWISS failed");
    expect(verdict).toBe("succeeded");
    expect(matches).toMatchObject([{ constraints: [{ target: 0.2 }], variables: [{ name: "kd", initial: -0.3 }] }]);
  });

  test("in a large file, whose definitions share markers", async () => {
    const markers = Array.from({ length: 2500 }, (_, index) => `m${index}: marker, at=${index};\n`);
    markers[1234] = "old: marker, at=1234;\n";
    const { found } = await same(`${QUIET}old: marker;\ns: sequence, l=3000;\n${markers.join("")}endsequence;\n`);
    expect(found).toEqual(["warning job.madx:1238:1"]);
  });

  test("in what SAVE_STATE keeps, at the price of certainty", async () => {
    const { found, folder } = await same(`${RING}m: macro = { a = 1; };\nbad;\nsave_state, file=s, folder=kept;\n`);
    expect(found[0]).toBe("warning job.madx:8:1 ?");
    for (const name of readdirSync(join(folder, "kept")))
      expect(readFileSync(join(folder, "kept", name), "utf8")).not.toContain("~~");
  });

  test("with CRLF, tabs, Latin-1, a byte-order mark and no final newline", async () => {
    const { found, problems } = await same({
      "job.madx": "\ufeffa = 1;\r\n\tif (1 > 0) {\r\n\t\tBAD;\r\n\t};\r\ncall, file=l;",
      l: Buffer.from("/* \xe9 */ bad;", "latin1"),
    });
    expect(found).toEqual(["warning job.madx:1:1", "warning job.madx:3:3", "warning l:1:9 < job.madx:5:1"]);
    expect(problems[0].text).toContain("byte-order mark");
  });
});
