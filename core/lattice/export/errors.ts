import { ALIGNMENT_ERRORS, FIELD_ERRORS, Unknown, type NodeErrors } from "../../model";
import { UserError } from "../../project";
import type { Row } from "../beamline/beamline";
import { errorsAt } from "../beamline/errors";
import type { SequenceAtStep } from "../beamline/sequenceAtStep";
import { numberText, quoted } from "./values";

/** The statements that give each place its errors again, as plain numbers. They follow a USE of the flat sequence. */
export function errorStatements(sequenceAtStep: SequenceAtStep, rows: readonly Row[]): string[] {
  const { model, use, step } = sequenceAtStep;
  const computed = model.commands.find(
    ({ name, site, use: own }) =>
      site.step <= step && (name === "taper" || (["correct", "setcorr"].includes(name) && use && own === use)),
  );
  if (computed) refuse(`the values that ${computed.name.toUpperCase()} sets are known only after a run`);
  const errors = errorsAt(sequenceAtStep);
  if (errors instanceof Unknown) refuse(`its errors are not known, because ${errors.reason}`);
  const counts = new Map<string, number>();
  return rows.flatMap(({ name, node, index }) => {
    const key = name.toLowerCase();
    // MAD-X numbers an implicit drift 0.
    const occurrence = node ? counts.set(key, (counts.get(key) ?? 0) + 1).get(key)! : 0;
    const assignments = errors.has(index) ? assignmentsOf(name, errors.get(index)!) : [];
    const selection = `select, flag=error, clear; select, flag=error, range=${quoted(`${key}[${occurrence}]`)};`;
    return assignments.length ? [[selection, ...assignments].join(" ")] : [];
  });
}

function refuse(why: string): never {
  throw new UserError(`Cannot export the lattice: ${why}.`);
}

function assignmentsOf(name: string, { alignment = [], field = [] }: NodeErrors): string[] {
  const offsets = alignment.flatMap((value, index) => {
    const attribute = ALIGNMENT_ERRORS[index]!;
    return value === 0 ? [] : `${attribute}=${numberText(`the error ${attribute} of ${name}`, value)}`;
  });
  const texts = field.map((value, index) => numberText(`the error ${FIELD_ERRORS[index]} of ${name}`, value));
  const components = ["dkn", "dks"].flatMap((attribute, skew) => {
    const list = texts.filter((_, index) => index % 2 === skew);
    const count = list.findLastIndex((text) => text !== "0") + 1;
    return count ? `${attribute}={${list.slice(0, count).join(", ")}}` : [];
  });
  return [
    ...(offsets.length ? [`ealign, ${offsets.join(", ")};`] : []),
    ...(components.length ? [`efcomp, ${components.join(", ")};`] : []),
  ];
}
