// Errors as the MAD-X statements that make them. MAD-X draws the random numbers, so the statements reproduce a study.
import { madxName, madxNumber, madxString, UserError } from "../../../core/project";
import { madxExpression } from "../../madx";
import type { Filter } from "../format/common";
import { ALIGNMENTS, FIELD_ERROR, type Amount, type ErrorEntry } from "../format/job";

const ORDERS = 21;
const NO_FIELD = `{${new Array(ORDERS).fill(0).join(",")}}`;
export const REMOVE_ALIGNMENT = "eoption, add=false;\nealign, dx=0;\neoption, add=true;\n";
export const REMOVE_FIELD = `eoption, add=false;\nefcomp, dkn=${NO_FIELD},\n  dks=${NO_FIELD};\neoption, add=true;\n`;

export function amountText(amount: Amount): string {
  if (typeof amount === "number") return madxNumber(amount);
  if (typeof amount === "string") return `(${madxExpression(amount)})`;
  const { rms, cut, uniform, mean } = amount;
  if ((rms === undefined) === (uniform === undefined))
    throw new UserError('a random error needs either "rms" or "uniform".');
  if (cut && rms === undefined) throw new UserError('"cut" goes with "rms".');
  const gaussian = cut ? `tgauss(${cut})` : "gauss()";
  const draw = rms === undefined ? "(2*ranf()-1)" : gaussian;
  return `${mean === undefined ? "" : `${amountText(mean)} + `}${amountText(rms ?? uniform!)}*${draw}`;
}

export function selectStatements({ pattern, class: keyword, range }: Filter): string {
  const choices = [
    pattern && `pattern=${madxString(pattern)}`,
    keyword && `class=${madxName(keyword)}`,
    range && `range=${range}`,
  ].filter(Boolean);
  if (!choices.length) throw new UserError('choose the elements with "pattern", "class" or "range".');
  return `select, flag=error, clear;\nselect, flag=error, ${choices.join(", ")};\n`;
}

/** For the elements that are selected. `:=` makes MAD-X draw anew for each. */
export function elementErrors(entry: ErrorEntry): string {
  const amounts = Object.entries(entry) as [string, Amount][];
  const alignment = amounts
    .filter(([key]) => ALIGNMENTS.includes(key.toLowerCase()))
    .map(([key, amount]) => `, ${key.toLowerCase()}:=${amountText(amount)}`);
  const field = amounts.flatMap(([key, amount]) => {
    const [, skew, relative, order] = new RegExp(FIELD_ERROR).exec(key) ?? [];
    if (order === undefined) return [];
    const reference = relative ? `order=${entry.order ?? order}, radius=${entry.radius ?? 1}, ` : "";
    const components = `{${"0, ".repeat(Number(order))}${amountText(amount)}}`;
    return `efcomp, ${reference}dk${skew ? "s" : "n"}${relative ? "r" : ""}:=${components};\n`;
  });
  if (!alignment.length && !field.length) throw new UserError("give an error, such as DX or DKN1.");
  return [
    entry.replace && alignment.length ? REMOVE_ALIGNMENT : "",
    entry.replace && field.length ? REMOVE_FIELD : "",
    alignment.length ? `ealign${alignment.join("")};\n` : "",
    ...field,
  ].join("");
}
