import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { parseTfs } from "../../grammars/tfs";
import { RecordedSession } from "../../runner/madx/recordedSession";
import { sessionScript } from "../../runner/madx/sessionScript";
import { engines, RING, valuesIn } from "../support/engines";
import { madxExecutable, tempFolder } from "../support/paths";

describe.each(engines)("a recorded session of $kind", (engine) => {
  const folder = tempFolder({ "work/ring.seq": RING });
  const cwd = join(folder, "work");
  const statements = [];
  let live;
  const send = async (text, job) => {
    const sent = await live.send(text, job);
    statements.push(sent.completed);
    return sent;
  };
  const list = async (kind, search = "") => (await live.contents.list(kind, search, 100)).items;
  beforeAll(async () => void (live = await RecordedSession.start(engine, cwd)));
  afterAll(() => live.session.dispose());

  test("lists what it holds, with values that only MAD-X knows", async () => {
    await send('call, file="ring.seq";\nmatch, sequence=ring; vary, name=kd; global, q2=0.2; lmdif; endmatch;\ntwiss;');
    const kd = Number((await live.session.evaluate(["kd"]))[0].toPrecision(12));
    expect(kd).not.toBe(-0.3);
    expect(await list("variables", "K")).toEqual([
      { name: "kd", detail: `${kd}` },
      { name: "kf", detail: "0.3" },
    ]);
    expect(await live.contents.list("elements", "q", 1)).toEqual({
      items: [{ name: "qd", detail: "quadrupole" }],
      total: 2,
    });
    expect(await live.contents.attributes("qd")).toEqual([
      { name: "l", detail: "1" },
      { name: "k1", detail: `${kd}`, formula: "kd" },
    ]);
    expect(await list("sequences")).toEqual([{ name: "ring", detail: "line, in use" }]);
    expect(await list("tables")).toEqual([
      { name: "summ", detail: "1 row" },
      { name: "twiss", detail: "6 rows" },
    ]);
    expect(await Promise.all(["QD->k1", "nosuch"].map((name) => live.contents.lookUp(name)))).toEqual([
      `${kd}`,
      undefined,
    ]);
    await live.writeTable("twiss", join(folder, "t/twiss.tfs"));
    expect(parseTfs(readFileSync(join(folder, "t/twiss.tfs"), "utf8")).table.rowCount).toBe(6);
  });

  test("looking draws no random number, reads no circle, creates no name and writes to no file", async () => {
    await send(
      'zr := 2 * ranf(); zc := zc + 1; if (table(summ, q1) > 9) { zn = 1; };\nassign, echo="out.txt"; print, text="one";',
    );
    expect(await list("variables", "z")).toEqual([
      { name: "zc", detail: "", formula: "zc + 1" },
      { name: "zr", detail: "", formula: "2 * ranf()" },
    ]);
    await send('print, text="two"; assign, echo=terminal;');
    expect(readFileSync(join(cwd, "out.txt"), "utf8")).toBe("one\ntwo\n");
  });

  test("places messages, and its record reproduces it in plain MAD-X", async () => {
    await send("drawn = zr * %(scale)s;", { file: join(cwd, "job.madx"), params: { scale: 3 } });
    const [drawn, kd] = await live.session.evaluate(["drawn", "kd"]);
    const { messages, end } = await send("a = 1;\n  bad;\ncall, file=nosuch;\nb = 2;");
    expect(messages).toMatchObject([
      { severity: "warning", start: 9, end: 13 },
      { severity: "fatal", start: 14 },
    ]);
    writeFileSync(
      join(folder, "s.madx"),
      `${sessionScript({ cwd, statements, fatalStatement: end }, folder)}value, drawn, kd, a, b;\n`,
    );
    const values = valuesIn(execFileSync(madxExecutable(), ["s.madx"], { cwd: folder, encoding: "utf8" }));
    expect(values).toEqual({ drawn: expect.closeTo(drawn, 8), kd: expect.closeTo(kd, 8), a: 1, b: 0 });
  });
});
