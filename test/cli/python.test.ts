import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { madxw } from "../support/cli";
import { tempFolder } from "../support/paths";

const START = "from cpymad.madx import Madx\nmadx = Madx()\n";
const notebook = (...cells) =>
  JSON.stringify({ cells: cells.map((cell) => ({ cell_type: "code", source: cell.split(/(?<=\n)/) })) }, null, 1);

/** Each finding as its rule and the word that it marks. */
function findings(files) {
  const cwd = tempFolder(files);
  const { stdout } = madxw(["check", "."], { cwd });
  return [...stdout.matchAll(/^(\S+):(\d+):(\d+): (?:error|warning): .*\[(.*)\]$/gm)].map(
    ([, file, line, column, code]) => {
      const lines = readFileSync(join(cwd, file), "utf8").split("\n");
      const text = lines[line - 1].slice(column - 1);
      return `${code} ${/^\w*/.exec(text)[0]}`;
    },
  );
}

test.each([
  ["a mistake in a string", `madx.input("q: quadrupole, lenght=1;")`, ["unknown-attribute lenght"]],
  ["a name that nothing sets", `madx.input('''\nkf = 1;\na = 2*kff;\n''')`, ["undefined-name kff"]],
  ["a name that Python sets", `madx.globals["kf"] = f()\nmadx.input("a = 2*kf;")`, []],
  ["the fields of an f-string", `madx.input(f"q{n}: quadrupole, l={length:.3f}, tlit=1;")`, ["unknown-attribute tlit"]],
  ["what Python does out of sight", `prepare(madx)\nmadx.input("a = 2*kf;")`, []],
  ["both branches", `if thin:\n  madx.input("n = 1;")\nelse:\n  madx.input("n = 0;")\nmadx.input("a = 1/n;")`, []],
  ["a second MAD-X starts empty", `madx.input("kf = 1;")\nmadx = Madx()\nmadx.input("a = kf;")`, ["undefined-name kf"]],
])("%s", (_, code, expected) => {
  expect(findings({ "job.py": `${START}${code}\n` })).toEqual(expected);
});

test("a called file knows what Python has set, and only that", () => {
  const files = {
    "job.py": `${START}madx.globals.lq = 2\nmadx.call("ring.madx")\n`,
    "ring.madx": "q: quadrupole, l=lq, k1=never; s: line=(q); beam; use, sequence=s;\n",
  };
  expect(findings(files)).toEqual(["undefined-name never"]);
});

test("the cells of a notebook are one job", () => {
  const text = notebook(`%matplotlib inline\n${START}`, "madx.input('kf = 1;')", 'madx.input("""\na = kf + kd;\n""")');
  expect(findings({ "job.ipynb": text })).toEqual(["undefined-name kd"]);
});

test("Python is neither executed nor fixed", () => {
  const files = { "job.py": `${START}open(__file__, "w")\nmadx.input("a = 2**3;")\n` };
  const cwd = tempFolder(files);
  expect(madxw(["check", "job.py", "--fix"], { cwd }).status).toBe(1);
  expect(readFileSync(join(cwd, "job.py"), "utf8")).toBe(files["job.py"]);
});
