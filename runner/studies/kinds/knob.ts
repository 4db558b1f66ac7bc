import type { StudyContext, StudyOutput } from "../context";
import type { KnobStudy } from "../format/knob";
import type { StudyFile } from "../format/studyFile";
import { InputTable } from "../inputTable";
import { CHANGE_TABLE, changeFiles, opticsTable } from "../knob/knobFiles";
import { makeKnob, tunesOf, type Change, type KnobResult } from "../knob/makeKnob";
import { plainRecipe } from "../knob/recipe";
import { waistShiftRecipes } from "../knob/waistShift";
import { nameOfStudy } from "../manifest";
import { beatingColumns, percent } from "../process/beating";
import { ProcessPool } from "../process/pool";
import { counted, formatNumber, rms } from "../../../core/numerics";

const ANY_SEQUENCE = "-";

export const FILES = [CHANGE_TABLE, "absolute.str", "delta.str"];

export async function run(study: KnobStudy, context: StudyContext): Promise<StudyOutput> {
  const { file } = context;
  const recipes = study.waistShift ? waistShiftRecipes(study, study.waistShift, file) : [plainRecipe(study, file)];
  const earlier = study.reuse ? await InputTable.read(file, ["reuse"], `${study.reuse}/${CHANGE_TABLE}`) : undefined;
  const make = async (pool: ProcessPool): Promise<StudyOutput> => {
    const knobs = await pool.runLocally(recipes, "Sequence", async (madx, recipe) => {
      const knob = await makeKnob(
        madx,
        recipe,
        study,
        earlier && rematchingOf(earlier, recipe.sequence ?? ANY_SEQUENCE),
      );
      madx.mustRestart = true;
      return knob;
    });
    pool.errors = knobs[0]!.errors;
    const changes = joinChanges(knobs, file);
    const optics = knobs.map(
      (knob) => [`optics${knob.recipe.sequence ? `-${knob.recipe.sequence}` : ""}.tfs`, opticsTable(knob)] as const,
    );
    return {
      files: {
        ...Object.fromEntries(optics),
        ...changeFiles(changes, nameOfStudy(file.path)),
      },
      summary: [`${counted(changes.length, "variable")} changed`, ...knobs.flatMap(describe)],
    };
  };
  return ProcessPool.run(study, context, make, { withoutErrors: true });
}

function rematchingOf(earlier: InputTable, sequence: string): Map<string, number> {
  const [sequences, bare, rematched] = [
    earlier.texts("SEQUENCE"),
    earlier.numbers("BARE"),
    earlier.numbers("REMATCHED"),
  ];
  if (!sequences.includes(sequence)) earlier.refuse("comes from another kind of knob.");
  const additions = earlier.texts("NAME").map((name, row) => [name, rematched[row]! - bare[row]!] as const);
  return new Map(additions.filter(([, addition], row) => addition !== 0 && sequences[row] === sequence));
}

/** Both beams change the triplets, which they share. */
function joinChanges(knobs: KnobResult[], file: StudyFile): (Change & { sequence: string })[] {
  const joined = new Map<string, Change & { sequence: string }>();
  for (const { changes, recipe } of knobs) {
    for (const change of changes) {
      const other = joined.get(change.name);
      if (other && other.rematched !== change.rematched)
        throw file.failure([], `the beams need different values of ${change.name}.`);
      joined.set(change.name, { ...change, sequence: (!other && recipe.sequence) || ANY_SEQUENCE });
    }
  }
  if (!joined.size) throw file.error(knobs[0]!.recipe.at("apply"), "the knob changes no variable that the job has.");
  return [...joined.values()];
}

function describe({ recipe, stages, penalty }: KnobResult): string[] {
  const lines = (["bare", "rematched"] as const).flatMap((stage) => {
    const table = stages[stage];
    if (!table) return [];
    const { BBX, BBY } = beatingColumns(stages.nominal, table);
    const tunes = tunesOf(table).map((tune) => tune.toFixed(5));
    return `${stage}: tunes ${tunes.join(", ")}; rms β-beating ${percent(rms(BBX!))} in x, ${percent(rms(BBY!))} in y`;
  });
  if (penalty !== undefined) lines.push(`the rematching ended with a penalty of ${formatNumber(penalty, 2)}`);
  return [...lines, ...(recipe.assess?.(stages).summary ?? [])].map((line) =>
    recipe.sequence ? `${recipe.sequence}, ${line}` : line[0]!.toUpperCase() + line.slice(1),
  );
}
