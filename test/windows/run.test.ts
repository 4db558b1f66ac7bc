import { copyFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { RING } from "../support/engines";
import { copyDemo, root, tempFolder } from "../support/paths";
import { windowsCpymad, windowsMadx, windowsMadxw, windowsNodeRun, windowsPath } from "../support/windows";

const tools = tempFolder({ "my tools/madx.bat": `@"${windowsMadx}" %*\r\n` });
const batchFile = windowsPath(join(tools, "my tools/madx.bat"));

beforeAll(() => {
  const entryPoints = [join(root, "test/support/windows/session.ts")];
  buildSync({ entryPoints, bundle: true, platform: "node", mainFields: ["module", "main"], outdir: tools });
  copyFileSync(join(root, "runner/madx/cpymad_bridge.py"), join(tools, "cpymad_bridge.py"));
});

describe.each([
  ["the executable", windowsMadx],
  ["cpymad", windowsCpymad],
  ["a batch file", batchFile],
])("with %s", (_, madx) => {
  test("the demo runs, and its PLOT writes a picture", () => {
    const cwd = join(copyDemo(), "fodo");
    const { status, stdout, stderr } = windowsMadxw(["run", "fodo.madx", "--madx", madx], { cwd });
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toContain("bit, Windows)");
    expect(existsSync(join(cwd, "fodo.ps"))).toBe(true);
  });

  test("a session lives through PLOT, RETURN and CHDIR, with an accent in the temporary folder", () => {
    const cwd = tempFolder({ "sub/k.str": "kf = 0.31;", "José/keep": "" });
    const requests = [
      `${RING}twiss;`,
      'plot, haxis=s, vaxis=betx, file="beta";',
      'chdir, dir="sub";',
      'call, file="k.str";\nreturn;\nkf = 5;',
    ];
    const program = [windowsPath(join(tools, "session.js")), madx, ...requests];
    const temporary = `process.env.TEMP = process.env.TMP = ${JSON.stringify(windowsPath(join(cwd, "José")))};`;
    const start = `${temporary} require(process.argv[1]);`;
    const { stdout, stderr } = windowsNodeRun(["-e", start, ...program], { cwd, timeout: 40_000 });
    expect(stderr).toBe("");
    expect(JSON.parse(stdout)).toEqual({ messages: [], kf: 0.31, length: 6 });
    expect(readdirSync(cwd).sort()).toEqual(["José", "beta.ps", "sub"]);
  });
});

test("what a batch file is given stays text", () => {
  const name = "a&echo.b 5 ^c";
  const recorder = `@echo %1>given.txt\r\n@"${windowsMadx}" %2\r\n`;
  const folder = tempFolder({ [`${name}/job.madx`]: "value, 6 * 7;", "record.bat": recorder });
  const madx = `${windowsPath(join(folder, "record.bat"))} \${cwd}`;
  const { status, stdout } = windowsMadxw(["run", "job.madx", "--madx", madx], { cwd: join(folder, name) });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/= +42 ;/)]);
  expect(readFileSync(join(folder, name, "given.txt"), "utf8").trim()).toBe(`"${windowsPath(join(folder, name))}"`);
  const refused = windowsMadxw(["run", "job.madx", "--madx", `${madx} %OS%`], { cwd: join(folder, name) });
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining("misread") });
});

test("a Python is found although Windows refuses to follow its link, as for the Microsoft Store's", () => {
  const refuse = `const fs = require("node:fs"), { statSync } = fs;
    fs.statSync = (path, options) => {
      if (/python\\.exe$/.test(path)) throw Object.assign(new Error("permission denied"), { code: "EACCES" });
      return statSync(path, options);
    };
    require("node:module").syncBuiltinESMExports();`;
  const cwd = tempFolder({ "job.madx": "value, 1;", "refuse.cjs": refuse });
  const env = { MADX: "", NODE_OPTIONS: "--require ./refuse.cjs", WINEPATH: windowsCpymad.replace(/\\[^\\]*$/, "") };
  expect(windowsMadxw(["run", "job.madx"], { cwd, env })).toMatchObject({ status: 0, stderr: "" });
});

test("the time limit ends MAD-X", () => {
  const cwd = tempFolder({ "job.madx": "option, -echo, -info;\nwhile (1 > 0) { a = 1; }\n" });
  const { status, stderr } = windowsMadxw(["run", "job.madx", "--timeout", "1"], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringContaining("Timed out")]);
});
