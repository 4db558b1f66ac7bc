// The few settings with which our maps are not those of TWISS.
import { effectsOf } from "../../catalog";
import type { BeamlineElement, TwissInput } from "../../optics";
import { approximate, type Caveat } from "../beamline/caveat";
import type { Lattice } from "./lattice";

export function mapCaveats(input: TwissInput, lattice: Lattice): Caveat[] {
  const { rows } = lattice;
  const caveats = timingCaveats(input, lattice);
  input.elements.forEach((numbers, row) => {
    const reason = differenceOf(numbers, input);
    const element = reason && rows[row]!.node?.element;
    if (element) caveats.push(approximate(reason, `${element.name} ${reason}`, element.site));
  });
  return caveats;
}

/** For the time of flight off momentum in a line, MAD-X takes the dispersion with which its last optics ended. */
function timingCaveats({ isPeriodic, deltap, chrom, elements }: TwissInput, lattice: Lattice): Caveat[] {
  if (isPeriodic || (deltap === 0 && !chrom)) return [];
  const { model, step, site } = lattice.sequenceAtStep;
  const isFirst =
    lattice.options.deltaps.length === 1 &&
    !model.commands.some((run) => run.site.step <= step && effectsOf(run.name).computesOptics);
  const hasRf = elements.some((element) => "volt" in element);
  const isAffected = deltap === 0 ? !isFirst && hasRf : !isFirst || chrom;
  const bends = elements.some(
    (each) => each.kind === "bend" || (each.kind === "multipole" && (each.knl[0] || each.ksl[0])),
  );
  const text = "off momentum in a line, MAD-X's T depends on the optics that it computed before";
  return isAffected && bends ? [approximate("timing", text, site)] : [];
}

function differenceOf(element: BeamlineElement, { beam, isExact, chrom }: TwissInput): string | undefined {
  switch (element.kind) {
    case "multipole": {
      const isSkewBend = element.angle !== 0 && element.tilt === 0 && element.lrad > 0 && element.ksl[0];
      return isSkewBend
        ? "has an angle and a skew dipole, for which MAD-X's vertical focusing is undefined"
        : undefined;
    }
    case "beambeam":
      return chrom && element.totalCharge !== 0 && !element.movesOrbit
        ? "is a beam-beam lens, whose kick on the orbit MAD-X treats differently with CHROM"
        : undefined;
    case "crabcavity":
      if ((element.volt !== 0 || element.fieldErrors?.normal[0]) && element.length !== 0)
        return "is a crab cavity with a length";
      return beam.radiates && element.lrad !== 0 ? "radiates" : undefined;
    case "rfmultipole":
      return beam.radiates && element.lrad !== 0 ? "radiates" : undefined;
    case "solenoid":
      return isExact && element.xtilt !== 0 ? "is tilted, and TWISS has the option EXACT" : undefined;
    case "matrix":
      return isSymmetric(element.tm) ? undefined : "has second-order terms that are not symmetric";
    default:
      return undefined;
  }
}

function isSymmetric(terms: readonly number[]): boolean {
  return terms.every((value, at) => value === terms[at - (at % 36) + 6 * (at % 6) + (Math.floor(at / 6) % 6)]);
}
