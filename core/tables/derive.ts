import { findColumn, headerNumber, type Column, type Table } from "../../grammars/tfs";
import { UserError } from "../project/userError";
import { isFilled } from "./columns";
import { evaluateColumn } from "./formula";

export interface DerivedColumn {
  name: string;
  expression: string;
}

export interface ReadyColumn extends DerivedColumn {
  meaning: string;
}

interface Recipe extends ReadyColumn {
  filled: string;
  needs: string[];
}

// MAD-X's dispersion is with respect to PT = ΔE/pc, while SIGE is ΔE/E.
const beamSize = (plane: "x" | "y", word: string): Recipe => ({
  name: `SIGMA_${plane.toUpperCase()}`,
  meaning: `${word} rms beam size, with dispersion`,
  expression: `sqrt(e${plane}*bet${plane} + (d${plane}*sige*energy/pc)^2)`,
  filled: `bet${plane}`,
  needs: [`e${plane}`, `d${plane}`, "sige", "energy", "pc"],
});

const coupledSize = (plane: "X" | "Y", index: number, word: string): Recipe => ({
  name: `SIGMA_${plane}_COUPLED`,
  meaning: `${word} rms beam size with coupling, from TWISS with RIPKEN`,
  expression: `sqrt(ex*beta${index}1 + ey*beta${index}2)`,
  filled: `beta${index}${index}`,
  needs: ["ex", "ey", `beta${index}1`, `beta${index}2`],
});

const RECIPES = [
  beamSize("x", "Horizontal"),
  beamSize("y", "Vertical"),
  coupledSize("X", 1, "Horizontal"),
  coupledSize("Y", 2, "Vertical"),
];

/** A table need not have a column of dispersion where its header shows that there is none. */
function recipesFor(table: Table): Recipe[] {
  const flat = ["x", "y"].filter(
    (plane) => !findColumn(table, `d${plane}`) && headerNumber(table, `d${plane}max`) === 0,
  );
  return RECIPES.map((recipe) => {
    const plane = flat.find((one) => recipe.needs.includes(`d${one}`));
    return plane ? { ...recipe, expression: `sqrt(e${plane}*bet${plane})`, needs: [`e${plane}`] } : recipe;
  });
}

function lacking(table: Table, { filled, needs }: Recipe): string | undefined {
  if (!isFilled(table, filled)) return `values in ${filled.toUpperCase()}`;
  return needs.find((name) => !findColumn(table, name) && headerNumber(table, name) === undefined)?.toUpperCase();
}

/** The ready columns that this table has the makings of. All are in metres. */
export function readyColumns(table: Table): ReadyColumn[] {
  return recipesFor(table)
    .filter((recipe) => !lacking(table, recipe))
    .map(({ name, expression, meaning }) => ({
      name,
      expression,
      meaning,
    }));
}

/** `NAME=EXPRESSION`, or the name of a ready column. */
export function parseDerived(table: Table, text: string): DerivedColumn {
  const [, name, expression] = /^\s*([^\s=:]+)\s*:?=(.*)$/s.exec(text) ?? [];
  if (name && expression) return { name, expression };
  const recipe = recipesFor(table).find((one) => one.name === text.toUpperCase());
  if (!recipe)
    throw new UserError(`Write NAME=EXPRESSION or one of ${RECIPES.map((one) => one.name).join(", ")}, not ${text}.`);
  const missing = lacking(table, recipe);
  if (missing) throw new UserError(`${recipe.name} needs ${missing}, which the table lacks. It is: ${recipe.meaning}.`);
  return recipe;
}

/** It takes the place of a column of the same name. */
export function withDerived(table: Table, { name, expression }: DerivedColumn): Table {
  if (!/^[^\s"'`]+$/.test(name)) throw new UserError("A column needs a name with no blanks or quotes.");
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
