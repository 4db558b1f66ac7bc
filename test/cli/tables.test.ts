import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { madxw } from "../support/cli";
import { tempFolder } from "../support/paths";
import { ringTables } from "../support/tableJobs";

let folder;
const run = (...args) =>
  madxw(args, { cwd: folder, timeout: 60_000, env: { ...process.env, NODE_OPTIONS: "--max-old-space-size=300" } });
const refusal = (pattern) => ({
  status: 2,
  stdout: "",
  stderr: expect.stringMatching(new RegExp(`^madxw: [^\\n]*${pattern}[^\\n]*\\n$`)),
});

beforeAll(() => void (folder = ringTables("twiss, file=a.tfs; kf = 0.2001; twiss, file=b.tfs;")));

describe("madxw table", () => {
  test("filters, derives, sorts and chooses columns", () => {
    const { status, stdout } = run(
      "table",
      "a.tfs",
      "--columns",
      "name,s,twice",
      "--add",
      "twice=2*s",
      "--where",
      'keyword=="quadrupole" && twice<20',
      "--sort",
      "s",
      "--descending",
      "--format",
      "json",
    );
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      headers: { TYPE: "TWISS", LENGTH: 81.6 },
      columns: [
        { name: "NAME", type: "string" },
        { name: "S", type: "real" },
        { name: "twice", type: "real" },
      ],
      rows: [
        ["QD", 6.2, 12.4],
        ["QF", 1, 2],
      ],
    });
  });

  test("its TFS is the same table", () => {
    expect(run("table", "a.tfs", "--format", "tfs", "-o", "copy.tfs").status).toBe(0);
    expect(run("diff", "a.tfs", "copy.tfs")).toMatchObject({
      status: 0,
      stdout: "The tables agree; 76 rows matched.\n",
    });
  });

  test("a half-written table gives its sound rows, and the line of the rest", () => {
    const lines = readFileSync(join(folder, "a.tfs"), "utf8").split("\n");
    const first = lines.findIndex((line) => line.startsWith("$")) + 1;
    writeFileSync(
      join(folder, "half.tfs"),
      lines
        .slice(0, first + 3)
        .join("\n")
        .slice(0, -100),
    );
    expect(run("table", "half.tfs", "name", "--format", "csv")).toEqual({
      status: 1,
      stdout: "NAME\nRING$START\nQF\n",
      stderr: expect.stringContaining(`half.tfs:${first + 3}: warning: skipped, because it has`),
    });
  });

  test("mistakes get one line", () => {
    expect(run("table", "a.tfs", "--columns", "betxx")).toEqual(refusal("Did you mean BETX"));
    expect(run("table", "a.tfs", "--add", "sigma_x_coupled")).toEqual(refusal("RIPKEN"));
    expect(run("table", "ring.madx")).toEqual(refusal("not a TFS table"));
  });

  test("a compressed table that expands without end is refused, in little memory", () => {
    const endless = gzipSync(`"${"row".repeat(20)}"\n`.repeat(200_000));
    const path = join(
      tempFolder({ "t.gz": Buffer.concat([gzipSync("* A\n$ %s\n"), ...Array(200).fill(endless)]) }),
      "t.gz",
    );
    expect(run("table", path)).toEqual(refusal("expands beyond the limit"));
  });
});

describe("madxw diff", () => {
  test("tolerances set the status", () => {
    expect(run("diff", "a.tfs", "b.tfs")).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/Q1 .* → [^]*BETX +76 rows/),
    });
    const statusWith = (...options) => run("diff", "a.tfs", "b.tfs", "--columns", "betx,q1", ...options).status;
    expect(statusWith("--rtol", "1e-2")).toBe(0);
    expect(statusWith("--rtol", "1e-2", "--tolerance", "Q1=1e-6")).toBe(1);
  });

  test("a misspelt column cannot make a test pass", () => {
    expect(run("diff", "a.tfs", "b.tfs", "--columns", "betxx")).toEqual(refusal("betxx"));
  });

  test("JSON names what differs", () => {
    const report = JSON.parse(run("diff", "a.tfs", "b.tfs", "--format", "json", "--columns", "k1l,s").stdout);
    expect(report.columns).toEqual([
      expect.objectContaining({ name: "K1L", rows: 8, at: "QF", absolute: expect.closeTo(1e-4, 12) }),
    ]);
  });
});

describe("madxw plot", () => {
  test("draws the fitting plot, or the columns named", () => {
    expect(run("plot", "a.tfs", "-o", "a.svg")).toEqual({ status: 0, stdout: "", stderr: "" });
    const texts = (svg) => [...svg.matchAll(/<text[^>]*>(.*)<\/text>/g)].map((match) => match[1].replace(/<.*?>/g, ""));
    expect(texts(readFileSync(join(folder, "a.svg"), "utf8"))).toEqual(
      expect.arrayContaining(["βx, βy [m]", "Dx [m]", "s [m]"]),
    );
    expect(texts(run("plot", "a.tfs", "-y", "sqrt(betx)", "--y2", "dx", "--title", "T").stdout)).toEqual(
      expect.arrayContaining(["sqrt(betx)", "Dx [m]", "T"]),
    );
    expect(texts(run("plot", "b.tfs", "--against", "a.tfs").stdout)).toContain("Δβ/β [%]");
  });

  test("an unknown plot is refused, with those that there are", () => {
    expect(run("plot", "a.tfs", "--plot", "floor")).toEqual(refusal("it has optics"));
  });
});
