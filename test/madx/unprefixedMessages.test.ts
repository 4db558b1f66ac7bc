import { describe, expect, test } from "vitest";
import { engines, RING, runFiles } from "../support/engines";

const MATCH = "match, sequence=ring; vary, name=kf;";
const STEERED = "k: hkicker, kick=1e-4; m: monitor; r: line=(k, m, ring, k, m, ring); use, sequence=r;";

describe.concurrent.each(engines)("$kind explains itself without a prefix", (engine) => {
  test.each([
    [`${MATCH} global, q1=0.2;\nendmatch;`, "warning", "No matching method selected."],
    [`${MATCH}\nconstraint, range=qd, mvar1=1;`, "fatal", 'illegal name - try with the "slow" option - name = mvar1'],
    ["ptc_create_universe;\nptc_create_layout, model=7;", "fatal", "PTC stopped: Can not recognize model type 7"],
    ["ptc_create_universe;\nptc_create_layout, method=3;", "fatal", "PTC stopped: Can not recognize method order 3"],
    [`${STEERED} twiss;\ncorrect, plane=z, mode=svd;`, "warning", "No valid plane specified"],
    ["twiss;\nplot, table=track, haxis=x, vaxis=px, particle=1;", "warning", "track.obs0001.p0001 does not exist"],
  ])("%s", async (statements, severity, text) => {
    const { problems } = await runFiles(`${RING}${statements}\n`, { engine });
    expect(problems).toMatchObject([{ severity, text: expect.stringContaining(text), place: { line: 8 } }]);
  });

  test("but the echo of such words is no message", async () => {
    const { problems } = await runFiles("! No table name requested\nerror: marker; ! position (\n", { engine });
    expect(problems).toEqual([]);
  });
});
