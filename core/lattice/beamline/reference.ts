import { Estimate, Scope, Unknown } from "../../model";
import type { ReferenceParticle } from "../../optics";
import { approximate, notKnown, numberFor, type Caveat } from "./caveat";
import type { SequenceAtStep } from "./sequenceAtStep";

export interface Reference extends ReferenceParticle {
  particle: string;
  caveats: Caveat[];
}

export function referenceOf({ model, key, step, use, site }: SequenceAtStep): Reference {
  const scope = new Scope(model, step);
  const beam = scope.beam(key);
  const caveats: Caveat[] = [];
  const read = (attribute: string, otherwise: number, from = scope): number => {
    const value = from.beamValue(from.beam(key), attribute);
    if (!(value instanceof Unknown) || value instanceof Estimate) return numberFor("the beam", value, caveats);
    caveats.push({ ...notKnown("the beam", value, "approximate"), topic: "beam" });
    return otherwise;
  };
  const [beta, gamma, pc] = [read("beta", 1), read("gamma", Infinity), read("pc", Infinity)];
  // USE writes the direction into the expansion, and a later BEAM does not change it.
  const bv = read("bv", 1, use ? new Scope(model, use.site.step) : scope);
  if (!beam.site && !caveats.length)
    caveats.push(approximate("beam", "there is no BEAM, so the dispersion is that of 1 GeV positrons", site));
  if (Math.abs(bv) !== 1) caveats.push(approximate("bv", "the beam's bv is neither 1 nor -1", beam.site));
  const [charge, radiates] = [read("charge", 1), read("radiate", 0) !== 0];
  return { particle: beam.particle, beta, gamma, pc, charge, bv: bv < 0 ? -1 : 1, radiates, caveats };
}

/** A TWISS makes some of the beam's values unknown, though it leaves them as BEAM set them. */
export function givenBeamValue(scope: Scope, sequence: string, attribute: string): number | undefined {
  const { site } = scope.beam(sequence);
  const value = new Scope(scope.model, site?.step ?? scope.step).beam(sequence).values[attribute];
  return typeof value === "number" ? value : undefined;
}
