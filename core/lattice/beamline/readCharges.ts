// The elements whose field is that of charges near the beam: another bunch, or the current in a wire.
import type { Scope } from "../../model";
import type { BeamlineElement } from "../../optics";
import type { Attributes } from "./attributes";
import { givenBeamValue } from "./reference";

/** TWISS takes smaller sizes and lengths, in m, for none. */
const LEAST_SIZE = 1e-16;
const LEAST_WIRE = 1e-12;

export function readBeamBeam(attributes: Attributes, length: number, sequence: string): BeamlineElement {
  const { scope } = attributes;
  const charge = attributes.stored("charge");
  if (charge === 0) return { kind: "marker", length };
  const bunch = attributes.numbers("sigx", "sigy", "xma", "yma");
  const own = attributes.stored("npart");
  const particles = own >= 1 ? own : particlesOfBeam(attributes, sequence);
  const hasSize = bunch.sigx >= LEAST_SIZE && bunch.sigy >= LEAST_SIZE;
  const isLeftOut = ["bb_sxy_update", "fast_error_func"].some((option) => scope.option(option) !== 0);
  if (!hasSize) attributes.omit("beambeam", "is a beam-beam lens without a size");
  else if ([2, 3].includes(attributes.stored("bbshape")))
    attributes.omit("beambeam", "is a beam-beam lens that is treated as Gaussian", "bbshape");
  else if (isLeftOut) attributes.omit("beambeam", "is a beam-beam lens with an option that is left out");
  else if (hasTrackedOffMomentum(scope))
    attributes.omit("beambeam", "is a beam-beam lens whose strength depends on the DELTAP of an earlier tracking");
  return {
    kind: "beambeam",
    length,
    ...bunch,
    totalCharge: hasSize ? charge * particles : 0,
    direction: Math.sign(Math.trunc(attributes.stored("bbdir"))),
    isUltrarelativistic: scope.option("bb_ultra_relati") !== 0,
    movesOrbit: scope.option("bborbit") !== 0,
  };
}

/** MAD-X keeps the last DELTAP of tracking in a variable, which the lens reads in TWISS too. */
function hasTrackedOffMomentum(scope: Scope): boolean {
  const { model, step } = scope;
  const own = scope.variable("track_deltap");
  return (
    (own?.origin === "assignment" && own.value !== 0) ||
    model.commands.some(
      ({ name, site, settings }) =>
        name.includes("track") && site.step <= step && (settings.get("deltap")?.value ?? 0) !== 0,
    )
  );
}

function particlesOfBeam(attributes: Attributes, sequence: string): number {
  const { scope } = attributes;
  const beams = scope.model.commands.filter(({ name, site }) => name === "beam" && site.step <= scope.step);
  const particles = givenBeamValue(scope, sequence, "npart");
  if (particles === undefined || beams.some(({ settings }) => settings.has("bcurrent")))
    attributes.omit("beambeam", "is a beam-beam lens whose number of particles MAD-X derives from the beam");
  return particles ?? 0;
}

/** Also for a COLLIMATOR, which may hold wires. */
export function readWire(attributes: Attributes, length: number): BeamlineElement {
  const { l_phy: lengths } = attributes.arrays("l_phy");
  if (!(lengths[0]! >= LEAST_WIRE)) return { kind: "drift", length };
  const { current, xma, yma, l_int: fieldLengths } = attributes.arrays("current", "xma", "yma", "l_int");
  if ([lengths, current, xma, yma].some((values) => values.length < fieldLengths.length))
    attributes.omit("wire", "lacks values for some of its wires");
  const wires = fieldLengths.map((fieldLength, at) => ({
    current: current[at] ?? 0,
    xma: xma[at] ?? 0,
    yma: yma[at] ?? 0,
    ownLength: lengths[at] ?? 0,
    fieldLength,
  }));
  return { kind: "wire", length, wires, movesOrbit: attributes.scope.option("bborbit") !== 0 };
}
