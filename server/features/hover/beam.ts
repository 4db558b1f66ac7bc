import { constants } from "../../../core/catalog";
import { Scope, Unknown, type Beam, type Sequence, type Value } from "../../../core/model";
import { code, table, valueText } from "./markup";
import { because, where, type View } from "./view";

const FREQUENCY_UNITS = [
  [1e6, "MHz"],
  [1e3, "kHz"],
] as const;

const DIGITS = 7;

/** The beam of a sequence, or with the empty name the default beam. */
export function beamSummary(view: View, sequence: string): string[] {
  const { scope } = view;
  const beam = scope.beam(sequence);
  const read = (attribute: string): Value => scope.beamValue(beam, attribute);
  const [energy, mass, beta] = [read("energy"), read("mass"), read("beta")];
  const origin = beam.site ? `set ${where(view, beam.site)}` : "the default, because there is no BEAM before this";
  const title = `${code(beam.particle)}${beam === scope.beam() ? "" : ` in ${code(sequence)}`}, ${origin}`;
  if (energy instanceof Unknown && energy.likely === undefined)
    return [`The beam is unknown, ${because(view, energy)}.`];
  const row = (name: string, unit: string, value: Value): string[] => [name, valueText(value, unit, DIGITS)];
  // Seven digits would show the LHC at the speed of light.
  const speed = valueText(beta, "", typeof beta === "number" && beta > 0.9999 ? 2 * DIGITS : DIGITS);
  const ring = ringOf(scope, beam, sequence);
  const frequency = ring && combine(beta, ring.length, (b, l) => (b * constants.get("clight")!) / l);
  const kinetic = combine(energy, mass, (total, rest) => total - rest);
  const rows = [
    [...row("Total energy", "GeV", energy), "β", speed],
    [...row("Kinetic energy", "GeV", kinetic), ...row("γ", "", read("gamma"))],
    [...row("Momentum", "GeV/c", read("pc")), ...row("Rigidity Bρ", "T·m", read("brho"))],
    [...row("Geometric emittance x", "m", read("ex")), ...row("Geometric emittance y", "m", read("ey"))],
    [...row("Normalised emittance x", "m", read("exn")), ...row("Normalised emittance y", "m", read("eyn"))],
    [...row("Rest energy", "GeV", mass), ...row("Charge", "e", read("charge"))],
  ];
  if (ring && typeof frequency === "number")
    rows.push(["Revolution frequency", hertz(frequency), `Length of ${code(ring.name)}`, valueText(ring.length, "m")]);
  const uncertainty = [energy, read("ex"), read("ey")].find((value) => value instanceof Unknown);
  return [
    `Beam of ${title}.`,
    table(["Quantity", "Value", "Quantity", "Value"], rows),
    uncertainty ? `Some values are unknown, ${because(view, uncertainty)}.` : "",
  ];
}

function combine(a: Value, b: Value, formula: (a: number, b: number) => number): Value {
  if (typeof a === "number" && typeof b === "number") return formula(a, b);
  const [x, y] = [a, b].map((value) => (typeof value === "number" ? value : value.likely));
  const unknown = (a instanceof Unknown ? a : b) as Unknown;
  return unknown.withLikely(x === undefined || y === undefined ? undefined : formula(x, y));
}

function hertz(frequency: number): string {
  const [factor, unit] = FREQUENCY_UNITS.find(([size]) => frequency >= size) ?? [1, "Hz"];
  return valueText(frequency / factor, unit, DIGITS);
}

/** The sequence that the beam is for: the one named, the next or last one used, or the only one. */
function ringOf(scope: Scope, beam: Beam, key: string): { name: string; length: number } | undefined {
  const { model, step } = scope;
  const uses = model.uses.filter(({ sequence }) => (key ? sequence.key === key : !model.beams.has(sequence.key)));
  const use = uses.find(({ site }) => site.step >= step) ?? uses.at(-1);
  const sole: Sequence | undefined = model.sequences.size === 1 ? [...model.sequences.values()][0] : undefined;
  const sequence = use?.sequence ?? (key ? model.sequences.getByKey(key) : sole);
  const given = beam.site?.statement.kind === "command" ? beam.site.statement.arguments : [];
  const circumference = given.some(({ name }) => /^(?:circ|freq0)$/.test(name?.key ?? "")) ? beam.values.circ : 0;
  const length = sequence ? new Scope(model, use?.site.step).resolve(sequence.length) : circumference;
  return typeof length === "number" && length > 0 ? { name: sequence?.name ?? "circ", length } : undefined;
}
