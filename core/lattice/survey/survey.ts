import { createTable, type Table } from "../../../grammars/tfs";
import { Scope, type CommandRun } from "../../model";
import { survey, SURVEY_COLUMNS, type SurveyPlace } from "../../optics";
import { Attributes } from "../beamline/attributes";
import type { Row } from "../beamline/beamline";
import { folded, notExact, numberFor, type Caveat } from "../beamline/caveat";
import type { Lattice } from "../optics/lattice";
import { elementColumns } from "../optics/table";

export interface Survey {
  /** At the exit of each row. None if an angle is not known. */
  places: SurveyPlace[];
  caveats: Caveat[];
}

/** It starts where the job's SURVEY of the same expansion does, or else at the origin. */
export function surveyOf(
  { sequenceAtStep, rows, elements, scope, reference, beamline }: Lattice,
  given?: CommandRun,
): Survey {
  const { model } = sequenceAtStep;
  const caveats = beamline.caveats.filter(({ level }) => level === "unknown");
  const run = given ?? model.commands.find(({ name, use }) => name === "survey" && use && use === sequenceAtStep.use);
  if (beamline.layout.basis) caveats.push(notExact("the layout", beamline.layout.basis));
  const initial = (attribute: string): number => {
    const value = run ? new Scope(model, run.site.step).commandNumber(run, attribute) : 0;
    return numberFor(`the ${attribute} of SURVEY`, value, caveats);
  };
  const start = Object.fromEntries(SURVEY_COLUMNS.map((name) => [name, initial(`${name}0`)])) as SurveyPlace;
  for (const row of rows) caveats.push(...geometryCaveats(row, scope));
  return {
    places: caveats.some(({ level }) => level === "unknown") ? [] : survey(elements, reference.bv, start),
    caveats: folded(caveats),
  };
}

/** A strength that is not known does not keep the survey from being known. */
function geometryCaveats({ node, keyword }: Row, scope: Scope): Caveat[] {
  if (!node) return [];
  const attributes = new Attributes(scope, node.element);
  if (keyword === "translation") attributes.numbers("dx", "dy", "ds");
  else if (keyword.endsWith("rotation")) attributes.get("angle");
  else if (keyword === "sbend" || keyword === "rbend" || keyword === "multipole") {
    const angle = attributes.get("angle") || (keyword === "multipole" && attributes.get("k0l"));
    if (angle) attributes.get("tilt");
  }
  return attributes.caveats;
}

export function surveyTable(lattice: Lattice, { places }: Survey): Table {
  return createTable(
    { NAME: "SURVEY", TYPE: "SURVEY", SEQUENCE: lattice.sequenceAtStep.name.toUpperCase(), ORIGIN: "madxw optics" },
    {
      ...elementColumns(lattice),
      ...Object.fromEntries(SURVEY_COLUMNS.map((name) => [name.toUpperCase(), places.map((place) => place[name])])),
    },
  );
}
