import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { madxw } from "../support/cli";
import { tempFolder } from "../support/paths";

const run = (files, ...args) => {
  const cwd = tempFolder(files);
  return { ...madxw(args, { cwd }), read: (name) => readFileSync(join(cwd, name)) };
};
const FAULTY = { "my job.madx": "a = (10^-3);\nq: quadrupole, tlit=1;\n" };

describe("check", () => {
  test("JSON has exactly the documented keys, counted from 1", () => {
    const { status, stdout } = run(FAULTY, "check", "my job.madx", "--format", "json");
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toEqual([
      {
        file: "my job.madx",
        line: 1,
        column: 8,
        endLine: 1,
        endColumn: 10,
        severity: "warning",
        code: "misread-expression",
        message: expect.stringContaining("as -3"),
      },
      {
        file: "my job.madx",
        line: 2,
        column: 16,
        endLine: 2,
        endColumn: 20,
        severity: "error",
        code: "unknown-attribute",
        message: expect.stringContaining("`tilt`"),
      },
    ]);
  });

  test("text, GitHub and SARIF name the same place", () => {
    const [text, github, sarif] = ["text", "github", "sarif"].map(
      (format) => run(FAULTY, "check", ".", "--format", format).stdout,
    );
    expect(text).toMatch(/^my job\.madx:2:16: error: .* \[unknown-attribute\]$/m);
    expect(github).toMatch(
      /^::error file=my job\.madx,line=2,col=16,endLine=2,endColumn=20,title=unknown-attribute::/m,
    );
    const { tool, results } = JSON.parse(sarif).runs[0];
    expect(tool.driver.rules.map(({ id }) => id)).toEqual(results.map(({ ruleId }) => ruleId));
    expect(results[1].locations[0].physicalLocation).toEqual({
      artifactLocation: { uri: "my%20job.madx" },
      region: { startLine: 2, startColumn: 16, endLine: 2, endColumn: 20 },
    });
  });

  test("warnings fail only with --strict", () => {
    expect(
      [[], ["--strict"]].map((flags) => run({ "a.madx": "a = b;\n" }, "check", "a.madx", ...flags).status),
    ).toEqual([0, 1]);
  });

  test("a folder finds its jobs, judges their parts in them, and the rest as fragments", () => {
    const files = {
      "a/job.madx": 'k = 1; call, file="lib.madx"; call, file="k.str";\n',
      "a/lib.madx": "j = k;\n",
      "a/k.str": "m = ghost;\n",
      "loose.str": "n = k * -2;\np = unseen;\n",
    };
    expect(
      JSON.parse(run(files, "check", ".", "--format", "json").stdout).map(({ file, code }) => `${file} ${code}`),
    ).toEqual(["a/k.str undefined-name", "loose.str illegal-expression"]);
  });

  test("--cwd sets where CALLs count from", () => {
    const files = { "jobs/a.madx": 'call, file="k.str";\n', "data/k.str": "k = 1;\n" };
    expect(
      [[], ["--cwd", "data"]].map((flags) => run(files, "check", "jobs/a.madx", "--strict", ...flags).status),
    ).toEqual([1, 0]);
  });

  test("the fences of a Markdown file are one script", () => {
    const notes = "# Ring\n\n```madx\nlength = 1;\n```\n\nProse; {\n\n```madx\na = lenght;\n```\n";
    expect(run({ "notes.md": notes }, "check", "notes.md").stdout).toMatch(
      /^notes\.md:10:5: warning: `lenght`[^\n]*\n {4}notes\.md:4:1[^\n]*\n$/,
    );
  });

  test("--fix converges, leaves guesses alone, and keeps the encoding and the line ends", () => {
    const latin1 = (text) => Buffer.from(text, "latin1");
    const source = "! caf\xe9\r\nlength = 2**-1\r\nb = lenght; /* m */ c = 1; /* m */\r\ntwis;\r\n";
    const { read, stderr } = run({ "a.madx": latin1(source) }, "check", "a.madx", "--fix");
    expect(read("a.madx")).toEqual(
      latin1("! caf\xe9\r\nlength = 2^(-1);\r\nb = lenght; /* m */ c = 1; \r\n/* m */\r\ntwiss;\r\n"),
    );
    expect(stderr).toContain("5 fixed");
  });

  test.each([
    ["UTF-16", Buffer.from("\ufeffa = 1;\n", "utf16le"), "UTF-16"],
    ["a byte-order mark", "\ufeffa = 1;\n", "byte-order mark"],
    ["carriage returns alone", "! note\ra = 1;\r", "carriage return"],
  ])("it says that MAD-X chokes on %s", (_, content, words) =>
    expect(run({ "a.madx": content }, "check", "a.madx").stdout).toContain(words),
  );

  test.each([
    [{}, ["gone.madx"], /gone\.madx: no such file/],
    [{ "a.madx": Buffer.from([0, 0, 1, 2, 0]) }, ["a.madx"], /binary/],
    [{ "a.madx": "", "madx.json": "{ jobs }" }, ["a.madx"], /madx\.json:1:3: /],
    [{ "a.madx": "", "madx.json": '{ "rules": { "overlaps": "off" } }' }, ["."], /Did you mean "overlap"/],
    [{ "a.madx": "" }, ["a.madx", "--format", "xml"], /xml/],
  ])("what it cannot do is one line and status 2: %#", (files, args, cause) => {
    const { status, stdout, stderr } = run(files, "check", ...args);
    expect([status, stdout, stderr.trim().split("\n")]).toEqual([2, "", [expect.stringMatching(cause)]]);
  });
});

describe("eval", () => {
  const files = { "a.madx": "Kq = 0.25; r = %(u)s; q: quadrupole, k1:=2*kq;\n" };

  test("JSON keeps the keys as given, and lists every variable in lower case", () => {
    expect(JSON.parse(run(files, "eval", "a.madx", "Q->K1 * 2", "r", "--format", "json").stdout)).toEqual({
      "Q->K1 * 2": 1,
      r: null,
    });
    expect(JSON.parse(run(files, "eval", "a.madx", "--format", "json").stdout)).toEqual({ kq: 0.25, r: null });
  });

  test("an expression may start with a minus", () =>
    expect(run(files, "eval", "a.madx", "-kq", "-2^2").stdout).toBe("-kq = -0.25\n-2^2 = -4\n"));

  test("text says why a value is unknown", () =>
    expect(run(files, "eval", "a.madx", "r").stdout).toBe(
      "r = unknown: it depends on a template placeholder, or on text that is known only during a run (a.madx:1)\n",
    ));

  test("with JSON, a cause that can be cured goes to stderr", () => {
    const { stdout, stderr } = run({ "a.madx": "\ufeffa = 1;\nb = 2;\n" }, "eval", "a.madx", "--format", "json");
    expect([JSON.parse(stdout), stderr]).toEqual([{ a: null, b: 2 }, expect.stringContaining("byte-order mark")]);
  });

  test("a file that MAD-X cannot read as it is stored is named", () =>
    expect(run({ "a.madx": "! note\ra = 1;\r" }, "eval", "a.madx").stderr).toMatch(/a\.madx: .*carriage return/));

  test("an illegal expression is refused", () =>
    expect(run(files, "eval", "a.madx", "2**3")).toMatchObject({ status: 2, stderr: expect.stringContaining("`^`") }));
});
