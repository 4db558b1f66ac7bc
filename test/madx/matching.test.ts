import { describe, expect, test } from "vitest";
import { RecordedSession } from "../../runner/madx/recordedSession";
import { matchesIn } from "../../runner/madx/runSummary";
import { madxw } from "../support/cli";
import { engines, executable, RING, runFiles } from "../support/engines";
import { madxExecutable, tempFolder } from "../support/paths";

const VARY = "vary, name=kf, step=1e-5, lower=0.2, upper=0.4; vary, name=kd, step=1e-5, lower=-0.4, upper=-0.2;";
/** The constraints start at line 8. */
const match = (constraints, minimiser = "lmdif") =>
  `match, sequence=ring; ${VARY}\n${constraints}\n${minimiser}; endmatch;\n`;
const withMacro = (constraints, minimiser = "lmdif") =>
  `m: macro={twiss;}; match, use_macro; ${VARY} use_macro, name=m;\n${constraints}\n${minimiser}; endmatch;\n`;
const MINIMISERS = ["lmdif", "jacobian", "migrad", "simplex"];

async function misses(job, settings) {
  const { problems } = await runFiles(RING + job, settings);
  return problems
    .filter(({ code }) => code === "missed-target")
    .map(
      ({ place, certain, text }) =>
        `${place.line}${certain ? "" : "?"} ${text.replace("target missed: ", "").replace(/reached \S+,/, "…")}`,
    );
}

describe.concurrent("a MATCH", () => {
  test.each(MINIMISERS)("that %s cannot fulfil has a warning on each constraint", async (minimiser) => {
    const found = await misses(match("global, q1=0.45;\nglobal, q2=0.44;", minimiser));
    expect(found).toEqual(["8 q1 … wanted 0.45", "9 q2 … wanted 0.44"]);
  });

  test.each(["lmdif", "jacobian", "migrad", "simplex", "lmdif, tolerance=1e-40", "lmdif, tolerance=1e-3"])(
    "that %s fulfils has none",
    async (minimiser) => {
      expect(
        await misses(match("global, q1=0.14, q2=0.12;\nconstraint, range=qd, betx<50, bety>1;", minimiser)),
      ).toEqual([]);
      expect(
        await misses(withMacro("constraint, expr=table(summ, q1)=0.14;\nconstraint, expr=kd<0;", minimiser)),
      ).toEqual([]);
    },
  );

  test("names the limit of an inequality, and the worst element of a range", async () => {
    const constraints = `global, q1>0.45;
constraint, range=qf, betx<100;
constraint, range=#e, betx>100, betx<200;
constraint, range=#s/#e, bety<1;`;
    expect(await misses(match(constraints))).toEqual([
      "8 q1 … wanted at least 0.45",
      "10 betx at ring$end:1 … wanted at least 100",
      expect.stringMatching(/^11 bety at \S+ … wanted at most 1$/),
    ]);
  });

  test.each(engines)("with USE_MACRO is judged too, by $kind", async (engine) => {
    const constraints = `constraint, expr=kd<0;
constraint, weight=10, expr=table(summ, q1) > 0.45;
constraint, range=qd, betx=0.5;`;
    expect(await misses(withMacro(constraints), { engine })).toEqual([
      "9 table(summ,q1) … wanted at least 0.45",
      "10 table(twiss,qd[1],betx) … wanted 0.5",
    ]);
  });

  test("is not blamed if the next one finishes its work, unless a TWISS has used its result", async () => {
    const [rough, fine] = ["simplex, calls=1", "lmdif"].map((minimiser) =>
      match("global, q1=0.16, q2=0.11;", minimiser),
    );
    expect(await misses(rough + fine)).toEqual([]);
    expect(await misses(`${rough}twiss;\n${fine}`)).not.toEqual([]);
  });

  test("reports the value that TWISS then finds", async () => {
    const { log, twiss } = await runFiles(`${RING + match("global, q1=0.45, q2=0.44;")}twiss;\n`);
    const [{ missed }] = matchesIn(log);
    expect(missed.map(({ final }) => final)).toEqual([expect.closeTo(twiss.q1, 7), expect.closeTo(twiss.q2, 7)]);
  });
});

test("missed targets come first, and fail only a strict run", () => {
  const cwd = tempFolder({ "job.madx": RING + match("global, q1=0.45, q2=0.44;") });
  const run = (...flags) => madxw(["run", "job.madx", "--madx", madxExecutable(), ...flags], { cwd });
  expect(run()).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^madxw: Targets missed.*\njob.madx:8:1: warning/),
  });
  expect(run("--strict").status).toBe(1);
});

test("a live session warns of missed targets too", async () => {
  const recorded = await RecordedSession.start(executable, tempFolder());
  const { messages } = await recorded
    .send(RING + match("global, q1=0.45, q2=0.44;"))
    .finally(() => recorded.session.dispose());
  expect(messages.filter(({ code }) => code === "missed-target")).toHaveLength(2);
});
