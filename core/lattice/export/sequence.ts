import { parseExpression } from "../../../grammars/madx";
import { particleNames } from "../../catalog";
import { misalignmentOf, splitOccurrence, type Scope } from "../../model";
import { UserError } from "../../project";
import { beamlineOf, rowOfPlace, type Row } from "../beamline/beamline";
import { givenBeamValue } from "../beamline/reference";
import type { Lattice } from "../optics/lattice";
import { threaderVector } from "../optics/threading";
import { ORBIT } from "../../optics";
import { definitionsOf } from "./elements";
import { errorStatements } from "./errors";
import { numberText, quoted, statementOf } from "./values";

const OPTIONS = ["rbarc", "thin_foc", "thin_cf", "bborbit", "bb_ultra_relati", "sympl", "threader"];
const BEAM = ["energy", "bv", "npart", "kbunch", "ex", "ey", "et", "sigt", "sige"];

/** One script that needs no other file: the flat sequence with plain numbers, its beam, its errors and its TWISS. */
export function sequenceScript(lattice: Lattice): string {
  const { sequenceAtStep, scope } = lattice;
  const { name, use } = sequenceAtStep;
  const { rows, layout, caveats } = beamlineOf({
    ...sequenceAtStep,
    twiss: undefined,
    use: use && { ...use, range: undefined },
  });
  const fault =
    caveats[0] ?? lattice.optics.caveats.find(({ topic }) => ["edited", "redefined", "class"].includes(topic));
  if (fault) throw new UserError(`Cannot export the lattice: ${fault.text}.`);
  const inner = rows.slice(1, -1);
  const placements = inner.flatMap(({ node }) => {
    if (!node) return [];
    const offsets = (
      (node.element.facts?.name !== "translation" && misalignmentOf(scope, node.element, node.placement)) ||
      []
    ).map(
      ([attribute, value]) =>
        `, ${attribute}=${numberText(`${node.element.name}->${attribute}`, scope.resolve(value))}`,
    );
    return `  ${node.element.name}, at=${node.centre}${offsets.join("")};`;
  });
  const sections = [
    [`! # ${name}`, "!", "! The expanded lattice, with every value as a number."],
    [`option, ${OPTIONS.map((option) => `${option}=${scope.option(option) !== 0}`).join(", ")};`],
    definitionsOf(inner, scope),
    [`${name}: sequence, l=${layout.length}, refer=centre;`, ...placements, "endsequence;"],
    [
      beamStatement(lattice),
      `use, sequence=${name}${use?.range ? `, range=${quoted(flatRange(rows, use.range))}` : ""};`,
    ],
    errorStatements(sequenceAtStep, rows),
    [...guessStatement(lattice), ...threaderStatement(scope), twissStatement(lattice, rows)],
  ];
  return `${sections
    .filter((lines) => lines.length)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}

function beamStatement({ scope, sequenceAtStep, reference }: Lattice): string {
  const beam = scope.beam(sequenceAtStep.key);
  const isBuiltIn = particleNames.includes(beam.particle) && beam.particle !== "ion";
  const required = (attribute: string): string =>
    `${attribute}=${numberText(`the beam's ${attribute}`, scope.beamValue(beam, attribute))}`;
  const values = BEAM.flatMap((attribute) => {
    if (attribute === "bv") return `bv=${reference.bv}`;
    if (attribute === "energy") return required(attribute);
    const value = givenBeamValue(scope, sequenceAtStep.key, attribute);
    return value === undefined ? [] : `${attribute}=${value}`;
  });
  const species = isBuiltIn ? [`particle=${beam.particle}`] : ["particle=ion", required("mass"), required("charge")];
  return `beam, ${[...species, ...values, `radiate=${scope.beamValue(beam, "radiate") === 1}`].join(", ")};`;
}

/** It also stands for USEORBIT. */
function guessStatement({ twiss }: Lattice): string[] {
  const { orbitGuess = [], orbitTolerance } = twiss.input;
  const values = ORBIT.map((name, at) => `${name}=${orbitGuess[at]}`);
  return orbitGuess.some(Boolean) ? [`coguess, ${values.join(", ")}, tolerance=${orbitTolerance};`] : [];
}

function threaderStatement(scope: Scope): string[] {
  return scope.option("threader") === 0 ? [] : [`threader, vector={${threaderVector(scope, []).join(", ")}};`];
}

function twissStatement({ sequenceAtStep: { twiss }, scope, options }: Lattice, rows: Row[]): string {
  if (!twiss) return "twiss;";
  const uncertainty = options.caveats.find(({ level }) => level === "unknown");
  if (uncertainty) return `! No TWISS: ${uncertainty.text}.`;
  const initial = Object.entries(options.initial).flatMap(([name, value]) => (value ? `, ${name}=${value}` : []));
  const kept = ["range", "deltap", "exact", "tapering", "chrom", "centre", "tolerance"].flatMap(
    (name) => twiss.settings.get(name) ?? [],
  );
  const rewritten = kept.map((setting) => {
    const { attribute, value } = setting;
    if (typeof value !== "string") return setting;
    return { ...setting, value: attribute === "range" ? flatRange(rows, value) : deltapText(value, scope) };
  });
  return statementOf(twiss, scope, rewritten).replace(/;$/, `${initial.join("")};`);
}

/** DELTAP is text that may name variables. */
function deltapText(text: string, scope: Scope): string {
  return text.replace(/[^,:]+/g, (part) => numberText("deltap", scope.evaluate(parseExpression(part))));
}

/** In a flat sequence, the occurrences of an element are counted through. */
function flatRange(rows: readonly Row[], range: string): string {
  return range.toLowerCase().replace(/[^/]+/g, (place) => {
    const row = place.startsWith("#") ? -1 : rowOfPlace(rows, place);
    const element = rows[row]?.node?.element;
    if (element)
      return `${element.key}[${rows.slice(0, row + 1).filter(({ node }) => node?.element === element).length}]`;
    if (!rows.some(({ node }) => node?.element.key === splitOccurrence(place).key)) return place;
    throw new UserError(`Cannot export the lattice: ${place} does not name exactly one place.`);
  });
}
