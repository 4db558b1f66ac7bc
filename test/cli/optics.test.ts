import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { headerNumber, headerText, numbersOf, parseTfs } from "../../grammars/tfs";
import { judge } from "../madx/optics/judge";
import { madxw } from "../support/cli";
import { copyDemo, madxExecutable, tempFolder } from "../support/paths";

const CELL = `k = 0.3;
qf: quadrupole, l=1, k1:=k;
qd: quadrupole, l=1, k1=-0.3;
b: sbend, l=2, angle=0.2;
h: hkicker, kick:=bump;
ms: multipole, knl={0, 0, 1};
ring: line=(qf, b, h, ms, qd, b);
beam; use, sequence=ring;
`;

function optics(files, ...args) {
  const cwd = tempFolder(typeof files === "string" ? { "job.madx": files } : files);
  return { cwd, ...madxw(["optics", "job.madx", ...args], { cwd, env: { ...process.env, MADX: madxExecutable() } }) };
}

test("it prints a twiss table with MAD-X's tunes", () => {
  const { status, stdout, stderr } = optics(CELL);
  const [ours, theirs] = [parseTfs(stdout).table, judge(`${CELL}twiss, file="twiss.tfs";`).twiss];
  expect([status, stderr, headerText(ours, "ACCURACY")]).toEqual([0, "", "exact"]);
  for (const name of ["LENGTH", "Q1", "Q2", "ALFA", "GAMMATR"])
    expect(headerNumber(ours, name)).toBeCloseTo(headerNumber(theirs, name), 8);
});

test("an orbit, the chromaticity and with --chrom the W functions are MAD-X's", () => {
  const { status, stdout } = optics(`bump = 0.001;\n${CELL}`, "--verify", "--chrom");
  expect([status, stdout]).toEqual([0, expect.stringMatching(/exact, and MAD-X agrees[^]* DQ1 [^]* X [^]* WX /)]);
});

test("approximate optics say why, in the header and on stderr, and MAD-X shows the difference", () => {
  const job = CELL.replace("hkicker, kick:=bump", "nllens, knll=1e-6, cnll=0.01");
  const reason = "h is of class nllens, which is treated as a drift";
  const { status, stdout, stderr } = optics(job);
  expect([status, stderr]).toEqual([0, `madxw: approximate: ${reason} (job.madx:5)\n`]);
  expect(stdout).toMatch(new RegExp(`@ ACCURACY .*"approximate"\n@ REASON1 .*"${reason}"`));
  const verified = optics(job, "--verify");
  expect([verified.status, verified.stdout]).toEqual([
    1,
    expect.stringMatching(/MAD-X differs[^]*Q1 .*beyond tolerance/),
  ]);
});

test("the optics after a MATCH are approximate, and MAD-X agrees", () => {
  const cwd = join(copyDemo(), "fodo");
  const verified = madxw(["optics", "fodo.madx", "--verify", "--madx", madxExecutable()], { cwd });
  expect([verified.status, verified.stdout]).toEqual([0, expect.stringContaining("approximate, and MAD-X agrees")]);
});

test("optics that only MAD-X's MATCH knows are refused, with a way to the earlier ones", () => {
  const job = `${CELL}match; vary, name=k; global, q1>0.3; lmdif; endmatch;\ntwiss;\n`;
  const { status, stdout, stderr } = optics(job);
  expect([status, stdout]).toEqual([2, ""]);
  const [, line] = /^madxw: The optics are unknown: .*MATCH.* --line (\d+) /.exec(stderr);
  const verified = optics(job, "--line", line, "--verify");
  expect([verified.status, verified.stdout]).toEqual([0, expect.stringContaining("exact, and MAD-X agrees")]);
});

test.each([
  [
    "a called file",
    { "job.madx": `${CELL}call, file="more.madx"; k = 0.2;`, "more.madx": 'k = 0.31; twiss, file="t.tfs"; k = 0.1;' },
  ],
  ["a macro", `${CELL}look(): macro = { twiss, file="t.tfs"; q = table(summ, q1); };\nexec, look();\nk = 0.1;`],
  ["a branch", `${CELL}if (k > 0) { k = 0.32; twiss, betx=1, bety=2*k, centre, file="t.tfs"; }\nk = 0.1;`],
  ["a job that stops", `${CELL}stop;\nk = 0.1;`],
])("--verify stops MAD-X at the same moment in %s, and writes nothing", (_, files) => {
  const { cwd, status, stdout } = optics(files, "--verify");
  expect([status, stdout]).toEqual([0, expect.stringContaining("MAD-X agrees")]);
  expect(existsSync(join(cwd, "t.tfs"))).toBe(false);
});

test.each([
  ["a block", "if (k > 0) { twiss; k = 0.1; }"],
  ["the last pass of a loop", "i = 0;\nwhile (i < 3) { twiss; k = k - 0.01; i = i + 1; }"],
  ["a macro's second EXEC", "m(n): macro = { twiss; k = n; }\nexec, m(0.28);\nexec, m(0.1);"],
])("--verify stops MAD-X in %s, though that goes on to change values", (_, text) => {
  const { status, stdout } = optics(`${CELL}${text}\n`, "--verify");
  expect([status, stdout]).toEqual([0, expect.stringContaining("MAD-X agrees")]);
});

test.each([
  [CELL.replace("0.3", "0.01"), [], 1, "ring is unstable in the horizontal plane."],
  [CELL, ["--sequence", "rnig"], 2, "job.madx defines no sequence or line rnig. Did you mean ring?"],
  [CELL, ["--line", "2"], 2, "No TWISS or USE that MAD-X would execute starts on line 2 of job.madx."],
  ["a = 1;", [], 2, "job.madx defines no sequence or line. Run madxw check on it to look for the cause."],
  [
    `${CELL}twiss, betx=1;`,
    [],
    2,
    "The optics are unknown: TWISS needs both betx and bety to be positive (job.madx:9).",
  ],
  [
    `${CELL}m(x): macro = { twiss; k = x; }\nexec, m(0.1);`,
    ["--verify"],
    2,
    expect.stringContaining("parameter x would change the statement that stops MAD-X"),
  ],
])("what cannot be computed gets one line (%#)", (text, args, status, message) => {
  const result = optics(text, ...args);
  expect([result.status, result.stdout, result.stderr.replace(/^madxw: (.*)\n$/, "$1")]).toEqual([status, "", message]);
});

test("--sequence takes a line that is never used, and --format survey its positions", () => {
  const { stdout } = optics(`${CELL}Arc: line=(2*b);`, "--sequence", "ARC", "--format", "survey");
  expect(optics(`${CELL}cell: line=(qf, b, qd, b);`, "--sequence", "cell").stdout).toMatch(/ACCURACY .*"exact"/);
  expect(numbersOf(parseTfs(stdout).table, "Z").at(-1)).toBeCloseTo(10 * Math.sin(0.4), 12);
});

test("the page stands alone, and names stay text", () => {
  const { cwd } = optics(`${CELL}twiss, range="<b>x";`, "--format", "html", "-o", "ring.html");
  const page = readFileSync(join(cwd, "ring.html"), "utf8");
  expect(page.match(/<svg/g)).toHaveLength(2);
  expect(page).toContain("approximate: the range &#60;b&#62;x");
  expect(page).not.toMatch(/<script|<b>|src=|href=/);
});

test("errors that SETERR reads from a file are exported", () => {
  const assigned = `${CELL.replace("qd, b)", "qd, b2)").replace("ring:", "b2: b;\nring:")}`;
  const folder = tempFolder({
    "job.madx": `${assigned}select, flag=error, class=quadrupole; ealign, dx=1e-3; efcomp, dkn={0, 0.01}; esave, file="errors.tfs";`,
  });
  judge("", folder);
  const job = `${assigned}readmytable, file="${join(folder, "errors.tfs")}", table=saved; seterr, table=saved;\ntwiss, file="twiss.tfs";`;
  const exported = optics(job, "--format", "madx").stdout.replace(/^twiss;/m, 'twiss, file="twiss.tfs";');
  expect(exported).not.toContain("errors.tfs");
  const [again, original, bare] = [exported, job, `${assigned}twiss, file="twiss.tfs";`].map((text) =>
    headerNumber(judge(text).twiss, "Q1"),
  );
  expect(again).toBeCloseTo(original, 9);
  expect(again).not.toBeCloseTo(bare, 4);
});
