import { findColumn, headerNumber, type Column, type Table } from "../../grammars/tfs";
import { UserError } from "../project";
import { isFilled } from "./columns";
import { evaluateColumn } from "./formula";
import { hasPtcDispersion, isDispersionByMomentum, isPtcTable, opticsColumn } from "./ptcColumns";

export interface DerivedColumn {
  name: string;
  expression: string;
}

export interface ReadyColumn extends DerivedColumn {
  meaning: string;
}

interface Recipe extends ReadyColumn {
  /** What the table lacks for it, if anything. */
  missing: string | undefined;
}

/** `beta` must be a column with values; the others may be columns or header values. */
function firstMissing(table: Table, beta: string, others: string[]): string | undefined {
  if (!isFilled(table, beta)) return `values in ${beta.toUpperCase()}`;
  return others.find((name) => !findColumn(table, name) && headerNumber(table, name) === undefined)?.toUpperCase();
}

function beamSize(table: Table, plane: "x" | "y", word: string): Recipe {
  const isPtc = isPtcTable(table);
  const beta = opticsColumn(table, `bet${plane}`).toLowerCase();
  const dispersion = isPtc ? { x: "disp1", y: "disp3" }[plane] : `d${plane}`;
  // A table need not have a column of dispersion where its header shows that there is none.
  const isZero =
    !findColumn(table, dispersion) &&
    headerNumber(table, `${dispersion}max`) === 0 &&
    !headerNumber(table, `${dispersion}min`);
  // SIGE is ΔE/E, while dispersion is with respect to PT = ΔE/pc, or to Δp/p = PT·E/pc.
  const spread = isPtc && isDispersionByMomentum(table) ? "sige*(energy/pc)^2" : "sige*energy/pc";
  const needs = isZero ? [`e${plane}`] : [`e${plane}`, dispersion, "sige", "energy", "pc"];
  const notComputed = isPtc && !hasPtcDispersion(table) ? "dispersion from PTC_TWISS with ICASE=5 or more" : undefined;
  return {
    name: `SIGMA_${plane.toUpperCase()}`,
    meaning: `${word} rms beam size, with dispersion`,
    expression: isZero ? `sqrt(e${plane}*${beta})` : `sqrt(e${plane}*${beta} + (${dispersion}*${spread})^2)`,
    missing: firstMissing(table, beta, needs) ?? notComputed,
  };
}

const coupledSize = (table: Table, plane: "X" | "Y", index: number, word: string): Recipe => ({
  name: `SIGMA_${plane}_COUPLED`,
  meaning: `${word} rms beam size with coupling, from TWISS with RIPKEN`,
  expression: `sqrt(ex*beta${index}1 + ey*beta${index}2)`,
  missing: firstMissing(table, `beta${index}${index}`, ["ex", "ey", `beta${index}1`, `beta${index}2`]),
});

const recipesFor = (table: Table): Recipe[] => [
  beamSize(table, "x", "Horizontal"),
  beamSize(table, "y", "Vertical"),
  coupledSize(table, "X", 1, "Horizontal"),
  coupledSize(table, "Y", 2, "Vertical"),
];

/** The ready columns that can be computed from this table. All are in metres. */
export function readyColumns(table: Table): ReadyColumn[] {
  return recipesFor(table)
    .filter(({ missing }) => !missing)
    .map(({ name, expression, meaning }) => ({ name, expression, meaning }));
}

/** `NAME=EXPRESSION`, or the name of a ready column. */
export function parseDerived(table: Table, text: string): DerivedColumn {
  const [, name, expression] = /^\s*([^\s=:]+)\s*:?=(.*)$/s.exec(text) ?? [];
  if (name && expression) return { name, expression };
  const recipes = recipesFor(table);
  const recipe = recipes.find((one) => one.name === text.toUpperCase());
  if (!recipe)
    throw new UserError(`Write NAME=EXPRESSION or one of ${recipes.map((one) => one.name).join(", ")}, not ${text}.`);
  const { missing } = recipe;
  if (missing)
    throw new UserError(
      `${recipe.name} needs ${missing}, which the table does not have. Its meaning is: ${recipe.meaning}.`,
    );
  return recipe;
}

/** It takes the place of a column of the same name. */
export function withDerived(table: Table, { name, expression }: DerivedColumn): Table {
  if (!/^[^\s"'`]+$/.test(name)) throw new UserError("A column needs a name with no spaces or quotes.");
  const recipe = recipesFor(table).find((one) => one.expression === expression);
  const column: Column = {
    name,
    type: "real",
    values: evaluateColumn(table, expression),
    meaning: recipe ? `${recipe.meaning}: ${expression}` : expression,
    unit: recipe && "m",
  };
  const replaced = findColumn(table, name);
  return { ...table, columns: [...table.columns.filter((other) => other !== replaced), column] };
}
