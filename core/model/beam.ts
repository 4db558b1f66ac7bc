import { constants, findCommand, particleNames } from "../catalog";
import type { Beam } from "./entities";
import { calculate, Estimate, Unknown, type Value } from "./value";

const CLIGHT = constants.get("clight")!;
const QELECT = constants.get("qelect")!;
const EMASS = constants.get("emass")!;

/** The first that is given fixes the others. */
export const KINEMATICS = ["energy", "pc", "gamma", "beta", "brho"] as const;
const COPIED = ["bunched", "radiate", "et", "sigt", "sige", "kbunch", "bv"];

export type BeamValues = Record<string, Value>;

function defaultsOf(command: string): BeamValues {
  const attributes = [...findCommand(command)!.attributes.values()];
  return Object.fromEntries(
    attributes.flatMap(({ name, default: value }) =>
      typeof value === "number" || typeof value === "boolean" ? [[name, Number(value)]] : [],
    ),
  );
}

export function defaultBeam(): Beam {
  const defaults = defaultsOf("beam");
  const blank: Beam = { step: -1, previous: undefined, site: undefined, particle: "positron", values: defaults };
  return { ...blank, ...updatedBeam(blank, "positron", defaults) };
}

/** Applies a formula to values, of which some may be unknown. */
function lift(formula: (...numbers: number[]) => number, ...values: (Value | undefined)[]): Value {
  const unknown = values.find((value) => value instanceof Unknown && !(value instanceof Estimate));
  return (unknown as Unknown | undefined)?.withLikely(undefined) ?? calculate(formula, ...(values as Value[]));
}

/** What BEAM makes of a beam and the attributes given. */
export function updatedBeam(
  old: Beam,
  givenParticle: string | Unknown | undefined,
  given: BeamValues,
): Pick<Beam, "particle" | "values"> {
  const values = { ...old.values };
  const unnamed = given.mass === undefined ? old.particle : "default";
  const particle = givenParticle instanceof Unknown ? "unknown" : (givenParticle ?? unnamed);
  if (givenParticle instanceof Unknown) values.mass = values.charge = givenParticle;
  else if (particle === "ion") {
    values.mass = given.mass ?? (givenParticle ? defaultsOf("ion").mass! : values.mass!);
    values.charge = given.charge ?? values.charge!;
  } else if (givenParticle && particleNames.includes(particle)) Object.assign(values, defaultsOf(particle));
  else if (givenParticle || given.mass !== undefined)
    [values.mass, values.charge] = [given.mass ?? EMASS, given.charge ?? 1];
  for (const key of ["mass", "charge"]) if (values[key] === 0) values[key] = old.values[key]!;
  values.arad = lift((q, m) => (1e-16 * q * q * QELECT * CLIGHT * CLIGHT) / m, values.charge, values.mass);

  Object.assign(values, kinematics(given, values));
  const betaGamma = lift((beta, gamma) => beta * gamma, values.beta, values.gamma);
  for (const [geometric, normalised] of [
    ["ex", "exn"],
    ["ey", "eyn"],
  ] as const) {
    const fromNormalised = given[geometric] === undefined && given[normalised] !== undefined;
    values[geometric] = fromNormalised
      ? lift((e, f) => e / f, given[normalised], betaGamma)
      : (given[geometric] ?? values[geometric]!);
    values[normalised] = fromNormalised ? given[normalised]! : lift((e, f) => e * f, values[geometric], betaGamma);
  }
  values.alfa = lift((gamma) => 1 / (gamma * gamma), values.gamma);
  Object.assign(values, intensity(given, values));
  for (const key of COPIED) values[key] = given[key] ?? values[key]!;
  return { particle, values };
}

function kinematics(given: BeamValues, { mass, charge, energy: oldEnergy }: BeamValues): BeamValues {
  const source = KINEMATICS.find((key) => given[key] !== undefined);
  const value = source ? given[source]! : oldEnergy!;
  const perRigidity = lift((q) => Math.abs(q) * CLIGHT * 1e-9, charge);
  let givenPc = source === "pc" ? value : undefined;
  if (source === "brho") givenPc = lift((brho, factor) => brho * factor, value, perRigidity);
  let givenGamma = source === "gamma" ? value : undefined;
  if (source === "beta") givenGamma = lift((beta) => 1 / Math.sqrt(1 - beta * beta), value);
  let energy = value;
  if (givenPc !== undefined) energy = lift((pc, m) => Math.sqrt(pc * pc + m * m), givenPc, mass);
  if (givenGamma !== undefined) energy = lift((gamma, m) => gamma * m, givenGamma, mass);
  const pc = givenPc ?? lift((e, m) => Math.sqrt(e * e - m * m), energy, mass);
  const ratio = (a: Value | undefined, b: Value | undefined): Value => lift((x, y) => x / y, a, b);
  return {
    energy,
    pc,
    gamma: givenGamma ?? ratio(energy, mass),
    beta: ratio(pc, energy),
    brho: ratio(pc, perRigidity),
    [source ?? "energy"]: value,
  };
}

/** MAD-X knows the revolution frequency here only if this very command gives it or the circumference. */
function intensity(given: BeamValues, { beta, npart: oldCount }: BeamValues): BeamValues {
  const other = (value: Value): Value => lift((x, b) => (x > 0 ? (b * CLIGHT) / (1e6 * x) : 0), value, beta);
  let ring: BeamValues = {};
  if (given.circ !== undefined) ring = { circ: given.circ, freq0: other(given.circ) };
  else if (given.freq0 !== undefined) ring = { freq0: given.freq0, circ: other(given.freq0) };
  const perParticle = lift((b, frequency) => b * frequency * 1e6 * QELECT, beta, ring.freq0 ?? 0);
  const count = given.npart ?? oldCount!;
  const fromCurrent = (current: number, each: number): boolean => current > 0 && each > 0;
  return {
    ...ring,
    npart:
      given.bcurrent === undefined
        ? count
        : lift(
            (current, each, n) => (fromCurrent(current, each) ? current / each : n),
            given.bcurrent,
            perParticle,
            count,
          ),
    bcurrent: lift(
      (current, each, n) => (fromCurrent(current, each) || given.npart === undefined ? current : n * each),
      given.bcurrent ?? 0,
      perParticle,
      given.npart ?? 0,
    ),
  };
}
