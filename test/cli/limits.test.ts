// Each runs under a cap on memory, and the test's time limit stands for a hang.
import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { madxw } from "../support/cli";
import { tempFolder } from "../support/paths";

function check(files, prepare = () => {}, target = "job.madx") {
  const cwd = tempFolder(typeof files === "string" ? { "job.madx": files } : files);
  prepare(cwd);
  const { status, stdout, stderr } = madxw(["check", target], {
    cwd,
    timeout: 60_000,
    env: { ...process.env, NODE_OPTIONS: "--max-old-space-size=700" },
  });
  expect(stderr).not.toMatch(/^\s+at /m);
  return `${status} ${stdout}${stderr}`;
}

const numbered = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");
const USE = "\nbeam; use, sequence=ring;\n";

test.each([
  [
    "circular CALLs",
    { "job.madx": 'call, file="b.madx";\n', "b.madx": 'call, file="job.madx"; call, file="job.madx";\n' },
    /^0 .*limit of 100 nested calls/,
  ],
  [
    "a line of a billion cells",
    `d: drift, l=1; cell: line=(d, d); ring: line=(1000000000*cell);${USE}`,
    /^0 .*limit of 1000000 elements/,
  ],
  [
    "lines that double",
    `l0: drift, l=1;\n${numbered(60, (n) => `l${n + 1}: line=(l${n}, l${n});`)}\nring: line=(l60);${USE}`,
    /^0 .*limit of 1000000 elements/,
  ],
  [
    "sequences that double",
    `s0: sequence, l=1; endsequence;\n${numbered(40, (n) => `s${n + 1}: sequence, l=${2 ** (n + 1)}, refer=entry; s${n}, at=0; s${n}, at=${2 ** n}; endsequence;`)}\nring: sequence, l=2^40, refer=entry; s40, at=0; endsequence;${USE}`,
    /^0 .*limit of 1000000 elements/,
  ],
  ["a macro that doubles its text", "m(zz): macro = { exec, m(zzzz); };\nexec, m(a);\n", /^[01] .*limit of/s],
  [
    "macros that double their calls",
    `m0: macro = { a = 1; };\n${numbered(60, (n) => `m${n + 1}: macro = { exec, m${n}; exec, m${n}; };`)}\nexec, m60;\n`,
    /^0 .*limit of 1000000 steps/,
  ],
  [
    "formulas that double",
    `a0 = 1;\n${numbered(90, (n) => `a${n + 1} := a${n} + a${n};`)}\nvalue, a90;\n`,
    /^0 0 errors and 0 warnings/,
  ],
  ["an endless loop", "while (1 > 0) { q: quadrupole, l=1; a := a0 + 1; };\n", /^0 .*limit of 1000000 steps/],
  [
    "100,000 nested brackets",
    `a = ${"(".repeat(1e5)}1${")".repeat(1e5)};\nc: line=${"(".repeat(1e5)}a${")".repeat(1e5)};\nif (${"(".repeat(1e5)}a>1${")".repeat(1e5)}) { }\n`,
    /^[01] .*limit of/,
  ],
  ["100,000 nested blocks", `${"if (1 > 0) {\n".repeat(1e5)}${"}\n".repeat(1e5)}`, /^0 .*limit of 100\b/],
  ["one line of 30 MB", `a = 1${"+1".repeat(15e6)};\n`, /^0 .*limit of 2000000 characters/],
  ["one line of 50 MB", "a".repeat(5e7), /^2 .*limit of 40 MiB/],
  [
    "a CALL of a binary file",
    { "job.madx": 'call, file="data";\n', data: Buffer.from([1, 0, 0, 0, 255]) },
    /^0 .*binary file/,
  ],
  ["a CALL of a device", 'call, file="/dev/zero";\n', /^0 .*not a regular file/],
])("%s", (_, files, answer) => expect(check(files)).toMatch(answer));

test("a CALL of a pipe", () => {
  expect(check('call, file="pipe";\n', (cwd) => execFileSync("mkfifo", ["pipe"], { cwd }))).toMatch(
    /^0 .*not a regular file/,
  );
});

test("circular links, real and to be made", () => {
  const job = 'system, "ln -s b a; ln -s a b";\ncall, file="a/k.str";\ncall, file="loop";\n';
  expect(check(job, (cwd) => symlinkSync("loop", join(cwd, "loop")))).toMatch(
    /^0 .*there is no folder.*links form a loop/s,
  );
});

test("a folder of 20,000 files", () => {
  const files = Object.fromEntries(
    Array.from({ length: 20_000 }, (_, n) => [
      `d${n % 100}/f${n}.${n % 20 ? "dat" : "madx"}`,
      n ? "a = 1;\n" : "a = 1\n",
    ]),
  );
  expect(check(files, undefined, ".")).toMatch(/^1 .*1 error and 0 warnings in 1000 files/s);
});
