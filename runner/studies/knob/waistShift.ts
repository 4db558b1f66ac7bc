// The LHC's rigid waist shift: unbalancing an insertion's triplets moves the waists of both planes and both beams.
import { madxNumber } from "../../../core/project";
import { numbersOf, textsOf, type Table } from "../../../grammars/tfs";
import type { KnobStudy, WaistShift } from "../format/knob";
import type { StudyFile } from "../format/studyFile";
import { beatingColumns, percent } from "../process/beating";
import { readDefinition } from "../process/definitions";
import type { JobProcess } from "../process/jobProcess";
import { rms } from "../../../core/numerics";
import type { Recipe, Stages } from "./recipe";

const AT = ["waistShift"];
const SHARE_PER_UNIT = 0.005;
const MATCHING_QUADRUPOLES = [4, 5, 6, 7, 8, 9, 10];
const TWISS = ["betx", "alfx", "bety", "alfy"];
/** Crossing angles, separations, offsets and spectrometers, in the names of all years' optics. */
const ORBIT_KNOBS = [
  ...[1, 2, 5, 8].flatMap((ip) =>
    ["x", "sep", "o", "a", "oh", "ov", "xx", "ssep", "oe"].flatMap((knob) =>
      ["", "h", "v", "_h", "_v"].map((plane) => `on_${knob}${ip}${plane}`),
    ),
  ),
  ...["disp", "alice", "lhcb", "sol_alice", "sol_atlas", "sol_cms"].map((knob) => `on_${knob}`),
];

export function waistShiftRecipes(study: KnobStudy, shift: WaistShift, file: StudyFile): Recipe[] {
  const own = (["apply", "rematch", "tuneKnobs", "twiss"] as const).find((key) => study[key]);
  if (own) throw file.error([own], `"${own}" cannot be used together with "waistShift".`);
  return [1, 2].map((beam) => recipeFor(beam, shift, file));
}

function recipeFor(beam: number, { ip, setting, energy }: WaistShift, file: StudyFile): Recipe {
  const sequence = `lhcb${beam}`;
  const [start, centre, end] = [`s.ds.l${ip}.b${beam}`, `ip${ip}`, `e.ds.r${ip}.b${beam}`];
  const quadrupoles = ["l", "r"].flatMap((side) =>
    MATCHING_QUADRUPOLES.map((number) => `kq${number}.${side}${ip}b${beam}`),
  );
  const rowOf = (table: Table, name: string): number => {
    const row = textsOf(table, "name")!.indexOf(name.toUpperCase());
    if (row < 0) throw file.error(AT, `${sequence} has no element ${name}.`);
    return row;
  };
  const valueAt = (table: Table, name: string, column: string): number =>
    numbersOf(table, column)![rowOf(table, name)]!;
  const values = (table: Table, name: string, columns: string[]): string =>
    columns.map((column) => `${column}=${madxNumber(valueAt(table, name, column))}`).join(", ");

  return {
    sequence,
    at: () => AT,
    async prepare(madx) {
      for (const name of [`kqx.l${ip}`, `kqx.r${ip}`, ...quadrupoles]) await madx.definition(name, AT);
      // Starting at IP3 keeps each of the four insertions in one piece.
      await madx.run(
        `${ORBIT_KNOBS.map((knob) => `${knob} = 0;\n`).join("")}
        beam, sequence=${sequence}, particle=proton, energy=${energy}, bv=${beam === 1 ? 1 : -1};
        seqedit, sequence=${sequence}; flatten; cycle, start=ip3; endedit;
        use, sequence=${sequence};`,
        AT,
      );
      return tuneKnobs(madx, beam);
    },
    // The right triplet first, since optics files define it by the left one.
    apply: `waist.left = kqx.l${ip};
      kqx.r${ip} = kqx.r${ip} * ${madxNumber(1 - SHARE_PER_UNIT * setting)};
      kqx.l${ip} = waist.left * ${madxNumber(1 + SHARE_PER_UNIT * setting)};`,
    // The insertion as a line: nominal at both ends, and at the IP as the triplets alone make it.
    rematch({ nominal, bare }) {
      if (!bare) throw file.failure(AT, `a setting of ${setting} makes ${sequence} unstable.`);
      const ends = [...TWISS, "dx", "dpx"];
      return `match, sequence=${sequence}, range=${start}/${end}, ${values(nominal, start, ends)};
        weight, betx=${1 / valueAt(nominal, centre, "betx")}, bety=${1 / valueAt(nominal, centre, "bety")}, alfx=1, alfy=1;
        constraint, sequence=${sequence}, range=${centre}, ${values(bare, centre, TWISS)};
        weight, betx=${1 / valueAt(nominal, end, "betx")}, bety=${1 / valueAt(nominal, end, "bety")}, dx=1, dpx=100;
        constraint, sequence=${sequence}, range=${end}, ${values(nominal, end, ends)};
        ${quadrupoles.map((name) => `vary, name=${name}, step=1e-9;`).join("\n")}
        jacobian, calls=30, tolerance=1e-14;
        endmatch;`;
    },
    assess(stages) {
      const [first, last] = [rowOf(stages.nominal, start), rowOf(stages.nominal, end)];
      const headers: Record<string, number> = {};
      for (const [stage, table] of Object.entries(stages) as [keyof Stages, Table][]) {
        const beating = beatingColumns(stages.nominal, table);
        for (const plane of ["X", "Y"]) {
          const [alpha, beta] = [valueAt(table, centre, `ALF${plane}`), valueAt(table, centre, `BET${plane}`)];
          headers[`WAIST${plane}_${stage.toUpperCase()}`] = (alpha * beta) / (1 + alpha ** 2);
          headers[`BB${plane}_OUTSIDE_${stage.toUpperCase()}`] = rms(
            beating[`BB${plane}`]!.filter((_, row) => row < first || row > last),
          );
        }
      }
      const both = (text: (plane: string) => string): string => `${text("X")} in x, ${text("Y")} in y`;
      const moved = (plane: string): string =>
        `${(100 * (headers[`WAIST${plane}_REMATCHED`]! - headers[`WAIST${plane}_NOMINAL`]!)).toFixed(1)} cm`;
      const outside = (stage: string): string => both((plane) => percent(headers[`BB${plane}_OUTSIDE_${stage}`]!));
      return {
        headers,
        summary: [
          `the waist moves along s by ${both(moved)}`,
          `rms β-beating outside the insertion: bare ${outside("BARE")}; rematched ${outside("REMATCHED")}`,
        ],
      };
    },
  };
}

/** Those of the telescopic squeeze if the optics has them, else the plain ones, else the trim quadrupoles themselves. */
async function tuneKnobs({ session, context }: JobProcess, beam: number): Promise<[string, string]> {
  const pairs: [string, string][] = [
    [`dqx.b${beam}_sq`, `dqy.b${beam}_sq`],
    [`dqx.b${beam}`, `dqy.b${beam}`],
    [`kqtf.b${beam}`, `kqtd.b${beam}`],
  ];
  for (const pair of pairs) if (await readDefinition(session, pair[0])) return pair;
  throw context.file.error(AT, `the optics has none of the tune knobs ${pairs.map(([name]) => name).join(", ")}.`);
}
