import { madxNumber } from "../../../core/project";
import { foldCase } from "../../../grammars";
import { headerNumber, type Table } from "../../../grammars/tfs";
import { type Reply } from "../../madx";
import type { KnobStudy } from "../format/knob";
import { RunFailure } from "../format/studyFile";
import { OPTICS_COLUMNS } from "../process/beating";
import { assignment } from "../process/definitions";
import { applyErrors } from "../process/errors";
import { errorTable } from "../process/errorTable";
import type { JobProcess } from "../process/jobProcess";
import { describeLostErrors, hasErrors } from "../process/lostErrors";
import { changesOf } from "../process/statements";
import type { Recipe, Stages } from "./recipe";
import { candidatesFor, changedBetween, saveValues } from "./savedValues";

export interface Change {
  name: string;
  nominal: number;
  bare: number;
  rematched: number;
  wasDeferred: boolean;
}

export interface KnobResult {
  recipe: Recipe;
  stages: Stages;
  changes: Change[];
  errors: string;
  /** Of the last MATCH of the rematching. */
  penalty: number | undefined;
}

const TUNE_TOLERANCE = 1e-5;
export const tunesOf = (table: Table): [number, number] => [headerNumber(table, "Q1")!, headerNumber(table, "Q2")!];

/** `reused`: what an earlier knob's rematching added to each variable, for each sequence. */
export async function makeKnob(
  madx: JobProcess,
  recipe: Recipe,
  { tunes }: KnobStudy,
  reused?: Map<string, number>,
): Promise<KnobResult> {
  const { progress, warn } = madx.context;
  const step = (text: string): void => progress(recipe.sequence ? `${recipe.sequence}: ${text.toLowerCase()}` : text);
  const optics = (table: string, key: string): Promise<Table> => madx.optics(OPTICS_COLUMNS, recipe.at(key), table);
  step("Nominal optics");
  const tuneKnobs = await recipe.prepare(madx);
  for (const knob of tuneKnobs ?? []) await madx.definition(knob, recipe.at("tuneKnobs"));
  const errors = await applyErrors(madx);
  const matchTunes = async (wanted: [number, number], table: string): Promise<Table> => {
    const varied = tuneKnobs!.map((knob) => `vary, name=${knob}, step=1e-7;\n`).join("");
    const match = `match;\n${varied}global, q1=${wanted[0]}, q2=${wanted[1]};\nlmdif, calls=100, tolerance=1e-12;\nendmatch;`;
    await madx.run(match, recipe.at("tuneKnobs"));
    const matched = await optics(table, "tuneKnobs");
    if (tunesOf(matched).every((tune, plane) => Math.abs(tune - wanted[plane]!) < TUNE_TOLERANCE)) return matched;
    const [got, asked] = [tunesOf(matched), wanted].map((pair) => pair.map((tune) => tune.toFixed(5)).join(" and "));
    throw madx.context.file.failure(
      recipe.at("tuneKnobs"),
      `${tuneKnobs!.join(" and ")} bring the tunes to ${got}, not to ${asked}.`,
    );
  };
  const nominal = await (tunes ? matchTunes(tunes, "nominal") : optics("nominal", "job"));
  await madx.run(["q1", "q2", "dq1", "dq2"].map((name) => `nominal.${name} = table(summ, ${name});\n`).join(""), [
    "job",
  ]);

  const own = recipe.apply + recipe.rematch({ nominal, bare: nominal });
  const before = await saveValues(madx, [...candidatesFor(madx, own), ...(tuneKnobs ?? []).map(foldCase)]);
  const runKeepingErrors = async (statements: string, key: string): Promise<Reply> => {
    const hadErrors = errors !== "" && !changesOf(statements).areKnown && hasErrors(await errorTable(madx));
    const reply = await madx.run(statements, recipe.at(key));
    if (hadErrors && !hasErrors(await errorTable(madx))) warn(describeLostErrors(key));
    return reply;
  };
  step("Bare optics");
  await runKeepingErrors(recipe.apply, "apply");
  const between = await saveValues(madx, [...before.keys()]);
  const bare = await optics("bare", "apply").catch((error: unknown) => {
    if (!(error instanceof RunFailure) || madx.mustRestart) throw error;
    warn(`There is no optics before the rematching: ${error.problem}`);
    return undefined;
  });

  step("Rematching");
  const rematch = reused ? await reusing(madx, reused) : recipe.rematch({ nominal, bare });
  const { output } = await runKeepingErrors(rematch, reused ? "reuse" : "rematch");
  const [penalty] = output.includes("MATCH SUMMARY") ? await madx.session.evaluate(["tar"]) : [];
  const rematched = await (tuneKnobs ? matchTunes(tunesOf(nominal), "rematched") : optics("rematched", "rematch"));
  if (rematched.rowCount !== nominal.rowCount) {
    throw madx.context.file.error(recipe.at("apply"), 'a knob may not change the sequence: do that in "setup".');
  }
  const after = await saveValues(madx, [...before.keys()]);
  const changes = changedBetween(before, after).map((name) => {
    const { value, formula } = before.get(name)!;
    return {
      name,
      nominal: value,
      bare: between.get(name)!.value,
      rematched: after.get(name)!.value,
      wasDeferred: formula !== undefined,
    };
  });
  return { recipe, stages: { nominal, bare, rematched }, changes, errors, penalty };
}

/** All are read before any is set, since one may follow another. */
async function reusing(madx: JobProcess, additions: Map<string, number>): Promise<string> {
  let statements = "";
  for (const [name, addition] of additions) {
    statements += assignment(name, madxNumber((await madx.definition(name, ["reuse"])).value + addition));
  }
  return statements;
}
