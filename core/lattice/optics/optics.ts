import { blockOf, modeOf, type Instability, type Solution, type TwissInput, type TwissResult } from "../../optics";
import { approximate, folded, unknown, type Caveat } from "../beamline/caveat";

export interface Optics {
  /** `exact`: nothing is known that would make MAD-X differ. */
  accuracy: "exact" | "approximate" | "unknown";
  caveats: Caveat[];
  notes: Caveat[];
  instability: Instability | undefined;
  /** Absent if unknown or unstable. */
  solution: Solution | undefined;
}

/** With a smaller share of its own plane in a mode, TWISS under CENTRE may swap the modes where we do not. */
const STRONG_COUPLING = 0.5;

export function opticsOf(all: Caveat[], { solution, instability }: Partial<TwissResult> = {}): Optics {
  const caveats = folded(all.filter(({ level }) => level !== "note"));
  const notes = folded(all.filter(({ level }) => level === "note"));
  if (caveats[0]?.level === "unknown") return { accuracy: "unknown", caveats, notes, instability, solution: undefined };
  return { accuracy: caveats.length ? "approximate" : "exact", caveats, notes, instability, solution };
}

/** What only the result shows. */
export function resultCaveats({ centre, chrom }: TwissInput, { solution, isOnResonance }: TwissResult): Caveat[] {
  const caveats: Caveat[] = [];
  if (isOnResonance)
    caveats.push(
      approximate("resonance", "the tunes lie on a resonance, where the result depends on rounding", undefined),
    );
  if (!solution) return caveats;
  const { exits, q1, q2, ring, turn } = solution;
  const [betx, bety] = [exits.betx.at(-1)!, exits.bety.at(-1)!];
  if (!(betx > 0 && bety > 0 && Number.isFinite(betx + bety + q1 + q2)))
    caveats.push(unknown("overflow", "the β-functions do not stay finite and positive", undefined));
  if (chrom && ring && !(modeOf(blockOf(turn.matrix, 0, 0)) && modeOf(blockOf(turn.matrix, 1, 1))))
    caveats.push(
      approximate("chrom", "the coupling is too strong for the W functions, which ignore coupling", undefined),
    );
  if (centre && (exits.flips.at(-1)! > 0 || exits.share.some((share) => share < STRONG_COUPLING)))
    caveats.push(
      approximate("centre", "with CENTRE, MAD-X may swap strongly coupled modes at a different place", undefined),
    );
  return caveats;
}
