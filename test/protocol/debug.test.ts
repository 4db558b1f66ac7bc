import { DebugClient } from "@vscode/debugadapter-testsupport";
import { spawn } from "node:child_process";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { bareMadx } from "../support/bareMadx";
import { root, tempFolder } from "../support/paths";
import { RING } from "../support/results";

const FILES = {
  "job.madx": `total = 0; twice := 2*total;
call, file="lib.madx";
i = 1;
while (i <= 4) {
  exec, add($i, 10);

  i = i + 1;
};
value, twice;
`,
  "lib.madx": `add(nn, ff): macro = {
  part.nn = nn*ff/3;
  total = total + part.nn;
  printf, text="total %.12g", value=total;
};
`,
};

async function start(files, { breakpoints = {}, filters = [], ...launch } = {}) {
  const folder = tempFolder(files);
  // The library's client cannot give its program an argument, so it is connected to one that we start.
  const adapter = spawn(process.execPath, [join(root, "dist/madxw.mjs"), "dap"]);
  onTestFinished(() => adapter.kill());
  const client = new DebugClient("", "", "madx");
  client.connect(adapter.stdout, adapter.stdin);
  const output = [];
  client.on("output", ({ body }) => output.push(body.output.trim()));
  await client.initializeRequest();
  await client.launchRequest({ program: join(folder, "job.madx"), ...launch });
  const placed = [];
  for (const [name, list] of Object.entries(breakpoints)) {
    const { body } = await client.setBreakpointsRequest({ source: { path: join(folder, name) }, breakpoints: list });
    placed.push(...body.breakpoints);
  }
  await client.setExceptionBreakpointsRequest({ filters });
  let onArrival;
  for (const name of ["stopped", "terminated"]) client.on(name, (event) => onArrival(event));
  /** Gives the stack where it stops, or "ended". */
  const go = async (request) => {
    const arrived = new Promise((resolve) => (onArrival = resolve));
    await client.send(request, { threadId: 1 });
    if ((await arrived).event === "terminated") return "ended";
    const { stackFrames } = (await client.stackTraceRequest({ threadId: 1 })).body;
    return stackFrames.map(({ name, line }) => `${name}:${line}`).join(" < ");
  };
  const evaluate = async (expression) => (await client.evaluateRequest({ expression })).body.result;
  const list = async (variablesReference) => (await client.variablesRequest({ variablesReference })).body.variables;
  const group = async (name) => {
    const { scopes } = (await client.scopesRequest({ frameId: 1 })).body;
    const variables = await list(scopes.find((scope) => scope.name === name).variablesReference);
    return Object.fromEntries(variables.map(({ name, value }) => [name, value]));
  };
  return { client, folder, output, placed, go, evaluate, group, first: await go("configurationDone") };
}

test("steps go through CALL and EXEC, forwards and back", async () => {
  const { first, go, group } = await start(FILES);
  const places = [first];
  for (const request of ["next", "next", "stepIn", "stepOut", "next", "next", "stepIn"]) places.push(await go(request));
  const inMacro = "add(nn = 1, ff = 10):2 < job.madx:5";
  expect(places).toEqual(
    [1, 1, 2, "lib.madx:1 < job.madx:2", 3, 4, 5, inMacro].map((at) => (at > 0 ? `job.madx:${at}` : at)),
  );
  expect(await group("This statement")).toEqual({ statement: "part.1 = 1*10/3;", "part.1": "not set → 3.33333333333" });
  expect([await go("stepBack"), await go("reverseContinue"), await go("continue")]).toEqual([
    "job.madx:5",
    "job.madx:1",
    "ended",
  ]);
});

test("the values at a breakpoint are those that MAD-X prints there", async () => {
  const { folder, first, go, evaluate, group } = await start(FILES, { breakpoints: { "lib.madx": [{ line: 4 }] } });
  const seen = [];
  for (let place = first; place !== "ended"; place = await go("continue")) {
    seen.push(`total ${await evaluate("total")}`);
    expect((await group("Variables")).twice).toBe(`${await evaluate("2*total")}   := 2*total`);
  }
  expect(seen).toEqual(bareMadx(join(folder, "job.madx")).log.match(/^total [\d.]+/gm));
  expect(seen).toHaveLength(4);
});

test("conditions, hit counts and log messages", async () => {
  const { first, go, evaluate, output, placed } = await start(FILES, {
    breakpoints: {
      "job.madx": [
        { line: 6, condition: "i > 1 && total < 999", hitCondition: "2" },
        { line: 3, condition: "i" },
        { line: 10 },
      ],
      "lib.madx": [{ line: 2, logMessage: "pass {i}" }],
    },
  });
  expect(placed.map(({ line, message }) => line ?? message)).toEqual([
    7,
    expect.stringContaining("is not a condition"),
    "The job does not execute this line.",
    2,
  ]);
  expect([first, await evaluate("i"), await go("continue")]).toEqual(["job.madx:7", "3", "ended"]);
  expect(output).toEqual(["pass 1", "pass 2", "pass 3", "pass 4"]);
});

test("a break when a deferred value changes, also backwards", async () => {
  const { client, go, output } = await start(FILES);
  await client.send("setDataBreakpoints", { breakpoints: [{ dataId: "twice" }] });
  const pass = (n) => `add(nn = ${n}, ff = 10):3 < job.madx:5`;
  expect([await go("continue"), await go("continue"), await go("reverseContinue")]).toEqual([
    pass(1),
    pass(2),
    pass(1),
  ]);
  expect(output[1]).toMatch(/changes twice from 6.666\d+ to 20\./);
});

test("a break on a finding, with the lattice as it is there", async () => {
  const job = `${RING}select, flag=error, class=quadrupole; emit;\nx = kff;\nkf = 9;\n`;
  const { first, output, group, evaluate } = await start(
    { "job.madx": job },
    { filters: ["warning"], stopOnEntry: false },
  );
  expect([first, output]).toEqual(["job.madx:6", [expect.stringContaining("`kff` is never set")]]);
  expect(await group("Sequence in use")).toMatchObject({ name: "ring", length: "75.2 m" });
  expect([await group("Beam"), await group("Selections")]).toMatchObject([
    { particle: "proton" },
    { error: "1 SELECT" },
  ]);
  expect([await evaluate("qf->k1"), await evaluate("qf"), await evaluate("kf > 1")]).toEqual([
    "0.3",
    "quadrupole",
    "false",
  ]);
  expect(await evaluate("table(emit, ex)")).toMatch(/^unknown, because .*Run the job/);
  await expect(evaluate("nope(1)")).rejects.toThrow(/Cannot evaluate/);
});

test("a job that is not there is an error of the launch", async () => {
  await expect(start({})).rejects.toThrow(/job\.madx/);
});
