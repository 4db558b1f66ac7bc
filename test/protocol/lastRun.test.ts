import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { headerNumber, parseTfs } from "../../grammars/tfs";
import { bareMadx } from "../support/bareMadx";
import { madxw } from "../support/cli";
import { startServer } from "../support/languageServer";
import { madxExecutable, tempFolder } from "../support/paths";
import { RING } from "../support/results";

// One constraint does not fix two variables, so only MAD-X knows where its minimiser ends.
const JOB = `${RING}match; vary, name=kf; vary, name=kd; global, q1=1.31; simplex; endmatch;
twiss, file="t.tfs";
value, kf;
later = 1;
`;

const evalWithRun = (cwd, ...names) =>
  madxw(["eval", "job.madx", ...names, "--run", "--format", "json", "--madx", madxExecutable()], { cwd });

async function afterRun(job) {
  const cwd = tempFolder({ "job.madx": job });
  expect(evalWithRun(cwd).status).toBe(0);
  const server = await startServer(cwd);
  onTestFinished(() => server.stop());
  await server.open("job.madx");
  return { cwd, server };
}

test.each([
  ["a MATCH", JOB, "kf"],
  [
    "a table of PTC",
    `${RING}ptc_create_universe; ptc_create_layout; ptc_twiss, closed_orbit; ptc_end;\nq = table(ptc_twiss_summary, q1);\n`,
    "q",
  ],
  ["EMIT", `${RING}beam, radiate; emit;\nf = beam->freq0;\n`, "f"],
  ["a file made by SYSTEM", `system, "echo 'made = 7/3;' > made.madx";\ncall, file="made.madx";\n`, "made"],
])("eval --run gives what MAD-X prints after %s", (_, job, name) => {
  const files = { "job.madx": `${job}printf, text="is %.15g", value=${name};\n` };
  const theirs = Number(/^is (\S+)/m.exec(bareMadx(join(tempFolder(files), "job.madx")).log)[1]);
  const [ours] = Object.values(JSON.parse(evalWithRun(tempFolder(files), name).stdout));
  expect(ours / theirs).toBeCloseTo(1, 12);
});

test("recording changes no result, and leaves nothing in the job's folder", () => {
  const [ours, theirs] = [tempFolder({ "job.madx": JOB }), tempFolder({ "job.madx": JOB })];
  evalWithRun(ours);
  bareMadx(join(theirs, "job.madx"));
  const table = (folder) => readFileSync(join(folder, "t.tfs"), "utf8").replace(/^@ (DATE|TIME).*/gm, "");
  expect([readdirSync(ours), table(ours)]).toEqual([readdirSync(theirs), table(theirs)]);
});

test("a new server knows the last run, until something before the statement is edited", async () => {
  const { cwd, server } = await afterRun(JOB);
  const kf = /kf\s+=\s+(\d\.\d{4})/.exec(bareMadx(join(cwd, "job.madx")).log.split("MATCH SUMMARY").at(-1))[1];
  const expectHover = async (text, expected) => {
    await server.change("job.madx", text);
    await server.diagnostics("job.madx");
    // The lenses wait for the results, which a hover never does.
    await server.request("textDocument/codeLens", { textDocument: { uri: server.uri("job.madx") } });
    const line = text.split("\n").indexOf("value, kf;");
    expect((await server.at("textDocument/hover", "job.madx", line, 8)).contents.value).toMatch(expected);
  };
  const fromRun = new RegExp(`${kf}[^]*last run`, "i");
  await expectHover(`! A comment\n${JOB.replace("later = 1", "later = 2")}`, fromRun);
  await expectHover(JOB.replace("q1=1.31", "q1=1.32"), /unknown/i);
  await expectHover(JOB, fromRun);
  const range = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
  const hints = await server.request("textDocument/inlayHint", {
    textDocument: { uri: server.uri("job.madx") },
    range,
  });
  expect(hints.map(({ label }) => label).join("\n")).toMatch(new RegExp(`last run: Q1 = 1.3[^]*last run: kf = ${kf}`));
});

test("where we cannot compute the optics, the lattice view has the run's table", async () => {
  const { cwd, server } = await afterRun(
    `${RING.replace("m: marker", "m: nllens, knll=1e-6, cnll=0.01")}twiss, file="t.tfs";\n`,
  );
  const show = (values) =>
    server.request("madx/lattice", {
      view: 1,
      uri: server.uri("job.madx"),
      method: "show",
      argument: { sequenceAtStep: { sequence: "ring", moment: 0 }, plot: "beta", values },
    });
  const { madx, facts } = await show({});
  expect(madx.isFromLastRun).toBe(true);
  const { table } = parseTfs(readFileSync(join(cwd, "t.tfs"), "utf8"));
  expect(Number(facts[0].text)).toBeCloseTo(headerNumber(table, "Q1"), 4);
  expect((await show({ kf: 0.31 })).madx).toBeUndefined();
});

test("a message in a macro names the EXEC and the CALL that led to it", () => {
  const cwd = tempFolder({
    "job.madx": 'call, file="lib.madx";\n',
    "lib.madx": "go: macro = {\n  use, sequence=none;\n};\nexec, go;\n",
  });
  const { stderr } = madxw(["run", "job.madx", "--madx", madxExecutable()], { cwd });
  expect(stderr).toMatch(/lib.madx:2:[^]*called from lib.madx:4[^]*called from job.madx:1/);
});

test("doc --results puts printed values and plots after their statements, until an edit outdates them", () => {
  const job = `${RING}twiss, file="t.tfs";\nplot, haxis=s, vaxis=betx;\nvalue, 1/8;\nlater = 1;\n`;
  const cwd = tempFolder({ "job.madx": job });
  expect(madxw(["doc", "job.madx", "--results"], { cwd }).stderr).toContain("No run of job.madx is recorded");
  evalWithRun(cwd);
  const document = () => madxw(["doc", "job.madx", "--results"], { cwd }).stdout;
  expect(document()).toMatch(
    /vaxis=betx;\n```\n\n!\[.*\]\(data:image\/svg[^]*value, 1\/8;\n```\n\n```text\n.*0\.125[^]*later/,
  );
  writeFileSync(join(cwd, "job.madx"), job.replace("kf = 0.3", "kf = 0.31"));
  expect(document()).not.toMatch(/data:image|```text/);
});
