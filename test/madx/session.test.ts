import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { headerNumber, numbersOf, textsOf } from "../../grammars/tfs";
import { findEngine } from "../../runner/madx/findEngine";
import { MadxSession } from "../../runner/madx/session";
import { engines, isAlive, RING } from "../support/engines";
import { madxExecutable, tempFolder } from "../support/paths";

describe.each(engines)("a session of $kind", (engine) => {
  const cwd = join(tempFolder({ "é b/job.madx": `${RING}stop;\nkf = 5;\n` }), "é b");
  let session;
  beforeAll(async () => {
    session = await MadxSession.start({ engine, cwd });
    await session.load({ file: join(cwd, "job.madx") });
  });
  afterAll(() => session.dispose());

  test("keeps the job's state up to its STOP, and gives exact values", async () => {
    const values = await session.evaluate(["kf", "qd->k1", "-1/3", "sqrt(2)", "sqrt(-1)", "-exp(1000)"]);
    expect(values).toEqual([0.3, -0.3, -1 / 3, Math.SQRT2, NaN, -Infinity]);
    const many = Array.from({ length: 333 }, (_, index) => index / 7);
    expect(await session.evaluate(many.map((_, index) => `${index}/7`))).toEqual(many);
  });

  test("answers overlapping requests in order, whatever the echo and HELP print", async () => {
    const replies = await Promise.all(
      ["value, 1;", "option, echo;\nvalue, 2;", "option, -echo; help, no, such;", "nosuch, k1=1; ! é"].map((text) =>
        session.send(text),
      ),
    );
    expect(replies[0].output).toMatch(/^1 += +1 ;\n$/);
    expect(replies[1].output).toMatch(/^value, 2;\n\n2 += +2 ;\n\n?$/);
    expect(replies[2].output.match(/no help/g)).toHaveLength(3);
    expect(replies[3].messages).toEqual([{ severity: "warning", text: "skipped, command or element unknown: nosuch" }]);
  });

  test("fetches chosen rows and columns at full precision", async () => {
    await session.send("twiss;");
    const [q1, betx] = await session.evaluate(["table(summ, q1)", "table(twiss, qd, betx)"]);
    const table = await session.table("twiss", { columns: ["name", "BETX", "x"], rows: [{ class: "quadrupole" }] });
    expect(table.columns.map(({ name }) => name)).toEqual(["NAME", "BETX", "X"]);
    expect([textsOf(table, "name"), numbersOf(table, "betx")[1]]).toEqual([["QF", "QD"], betx]);
    expect(headerNumber(table, "q1")).toBeCloseTo(q1, 9);
    expect(numbersOf(await session.table("summ"), "q1")[0]).toBe(q1);
    expect((await session.table("twiss")).rowCount).toBe(6);
    await expect(session.table("nosuch")).rejects.toThrow("no table named nosuch");
  });

  test("reports a failed TWISS and goes on", async () => {
    const { messages } = await session.send("kd = -30; twiss; kd = -0.3;");
    expect(messages).toContainEqual({ severity: "error", text: "TWISS failed" });
    expect((await session.send("twiss;")).messages).toEqual([]);
  });

  test.each(["a = 1", "if (1 > 0) { a = 1;", "a = 1; /* open", 'print, text="{";', "a = 1; if (a > 0) { a = 2; }"])(
    "refuses the unfinished %s",
    (text) => expect(session.send(text)).rejects.toThrow("unfinished"),
  );

  test("lets no name or expression smuggle in a statement", async () => {
    await expect(session.evaluate(["1}; stop; a={1"])).rejects.toThrow("not a MAD-X expression");
    await expect(session.evaluate(["2 * -3"])).rejects.toThrow("not a MAD-X expression");
    await expect(session.table("twiss; stop")).rejects.toThrow("not a MAD-X name");
    expect(await session.evaluate(["kf"])).toEqual([0.3]);
  });

  test("after a fatal says what happened, now and later", async () => {
    const fatal = { ending: "fatal", message: expect.stringContaining("cannot open input file: nosuch") };
    await expect(session.send("call, file=nosuch;")).rejects.toMatchObject(fatal);
    await expect(session.evaluate(["1"])).rejects.toMatchObject(fatal);
  });

  test.each([
    ['system, "kill -ABRT $PPID";', "crash"],
    ["stop;", "stop"],
  ])("tells how %s ends it", async (text, ending) => {
    const other = await MadxSession.start({ engine, cwd });
    await expect(other.send(text)).rejects.toMatchObject({ ending });
  });

  test("an abort ends MAD-X and its children in mid-statement", async () => {
    const controller = new AbortController();
    const other = await MadxSession.start({ engine, cwd, signal: controller.signal });
    const busy = other.send('system, "echo $PPID $$ > pids; echo ready; sleep 600";', () => controller.abort());
    await expect(busy).rejects.toMatchObject({ ending: "disposed" });
    await expect
      .poll(() => readFileSync(join(cwd, "pids"), "utf8").trim().split(" ").map(isAlive))
      .toEqual([false, false]);
  });
});

test("behind a wrapper whose stdin is a pipe, MAD-X's prompts are not part of the replies", async () => {
  const engine = await findEngine({ configured: `sh -c 'cat | "${madxExecutable()}"'` });
  const session = await MadxSession.start({ engine, cwd: tempFolder() });
  expect((await session.send(`${RING}value, kf;`)).output).toMatch(/^kf += +0.3 ;\n$/);
  await session.send("twiss;");
  expect([await session.evaluate(["kd"]), (await session.table("twiss")).rowCount]).toEqual([[-0.3], 6]);
  await session.dispose();
});

test("a wrapper that fails is quoted", async () => {
  const engine = await findEngine({ configured: `sh -c "echo no daemon >&2; exit 3"` });
  await expect(MadxSession.start({ engine, cwd: tempFolder() })).rejects.toThrow('status 3, after "no daemon"');
});
