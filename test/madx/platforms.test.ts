import { chmodSync, existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { findEngine } from "../../runner/madx/findEngine";
import { installCpymad } from "../../runner/madx/installCpymad";
import { RecordedSession } from "../../runner/madx/recordedSession";
import { MadxSession } from "../../runner/madx/session";
import { ensureOldCpymad } from "../../scripts/setup/python";
import { cpymad, engines, RING, runFiles, valuesIn } from "../support/engines";
import { madxExecutable, python, tempFolder } from "../support/paths";

function script(name, text) {
  const path = join(tempFolder({ [name]: `#!/bin/sh\n${text}\n` }), name);
  chmodSync(path, 0o755);
  return path;
}

// As in WSL and in a container, MAD-X's stdin is a pipe.
const piping = script("madx", `cat | "${madxExecutable()}" "$@"`);
const wrappers = [await findEngine({ configured: piping }), await findEngine({ configured: `sh ${piping}` })];
const PLOT = 'twiss; plot, haxis=s, vaxis=betx, file="beta";';

async function start(engine, cwd = tempFolder()) {
  const session = await MadxSession.start({ engine, cwd });
  onTestFinished(() => session.dispose());
  return session;
}

afterEach(() => vi.unstubAllEnvs());

describe.each([...engines, ...wrappers])("a session of $kind $program", (engine) => {
  test("lives through PLOT, CHDIR and RETURN", async () => {
    const cwd = tempFolder({ "sub/k.str": "kf = 0.31;" });
    const temporary = join(tempFolder(), "José@home");
    mkdirSync(temporary);
    vi.stubEnv("TMPDIR", temporary);
    const session = await start(engine, cwd);
    expect((await session.send(RING + PLOT)).messages).toEqual([]);
    expect(existsSync(join(cwd, "beta.ps"))).toBe(true);
    await session.send('chdir, dir="sub";');
    await session.send('call, file="k.str";\nif (kf > 0) { return; }\nkf = 5;');
    expect([await session.evaluate(["kf"]), (await session.table("twiss")).rowCount]).toEqual([[0.31], 6]);
    expect(readdirSync(join(cwd, "sub"))).toEqual(["k.str"]);
  });
});

test.each(engines)("a session of $kind does not wait for the answer that PTC asks for", async (engine) => {
  const reply = (await start(engine)).send(`${RING}ptc_create_universe; ptc_create_layout, model=7;`);
  await expect(reply).rejects.toThrow("PTC stopped: Can not recognize model type 7");
});

test("a RETURN in a macro does not hang cpymad", async () => {
  const session = await start(cpymad);
  await session.send("m: macro = { return; }");
  await session.send("a = 1;\nexec, m;\na = 2;");
  expect(await session.evaluate(["a"])).toEqual([1]);
});

test("a RETURN skips the rest of what was sent, and stays out of the record", async () => {
  const recorded = await RecordedSession.start(cpymad, tempFolder());
  onTestFinished(() => recorded.session.dispose());
  expect((await recorded.send("a = 1; return;\na = 2;\n")).completed.trim()).toBe("a = 1;");
  expect(await recorded.session.evaluate(["a"])).toEqual([1]);
});

test("behind a wrapper that drops its arguments, PLOT ends the session and says why", async () => {
  const session = await start(await findEngine({ configured: `sh -c 'cat | "${madxExecutable()}"'` }));
  await expect(session.send(RING + PLOT)).rejects.toThrow("does not pass its arguments on");
});

test("the socket that macOS gets carries a long log, with both streams in order", async () => {
  const platform = Object.getOwnPropertyDescriptor(process, "platform");
  onTestFinished(() => void Object.defineProperty(process, "platform", platform));
  Object.defineProperty(process, "platform", { value: "darwin" });
  const { log, found } = await runFiles('system, "test -S /dev/stdout && seq 200000";\nnosuch;\ncall, file=nosuch;\n');
  expect(log.match(/^\d+$/gm)).toHaveLength(200_000);
  expect(found).toEqual(["warning job.madx:2:1", "fatal job.madx:3:1"]);
});

test("an old cpymad runs", async () => {
  vi.stubEnv("PYTHONPATH", ensureOldCpymad());
  const job = `system, "grep -q cpymad-old /proc/$PPID/maps || echo too new";\n${RING}twiss; value, kf;`;
  const { verdict, log } = await runFiles(`option, -echo;\n${job}`, { engine: cpymad });
  expect([verdict, valuesIn(log).kf, log.includes("too new")]).toEqual(["succeeded", 0.3, false]);
});

test("a project's Python comes before the fallbacks, and one that is missing is passed over", async () => {
  const search = { env: { PATH: "" }, fallbacks: ["/no/such/python", madxExecutable()] };
  expect(await findEngine(search)).toMatchObject({ kind: "executable" });
  const projectPythons = async () => ["/no/such/python", python];
  expect(await findEngine({ ...search, projectPythons })).toMatchObject({ kind: "cpymad", program: python });
});

test("the advice of a Python that cannot make an environment is passed on whole", async () => {
  const advice = "No ensurepip here.\\n\\n    apt install python3.11-venv\\n\\nFailing command: python3\\n";
  const path = join(script("python3", `[ "$2" = -V ] && exit 0; printf '${advice}'; exit 1`), "..");
  await expect(installCpymad(tempFolder(), undefined, { PATH: path })).rejects.toThrow("apt install python3.11-venv");
});
