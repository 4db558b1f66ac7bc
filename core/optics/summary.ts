import type { Pausable } from "./beamlineMaps";
import { closestTunes } from "./closestTunes";
import type { Twiss } from "./twiss";
import { INTEGRALS } from "./radiationIntegrals";

/** MAD-X's table SUMM, by the names of its columns. As there, the radiation integrals are zero without CHROM. */
export function* summaryOf(twiss: Twiss): Pausable<Record<string, number> | undefined> {
  const { solution } = yield* twiss.solve();
  if (!solution) return undefined;
  // On the very edge of stability, CHROM's second TWISS may have no solution.
  const chromaticity = (yield* twiss.chromaticity()) ?? { dq1: NaN, dq2: NaN };
  const { input } = twiss;
  const { optics, exits, q1, q2, length, ring } = solution;
  const { start } = optics;
  const shown = (yield* twiss.columns())!;
  const integrals = input.chrom ? (yield* twiss.chromatic())!.integrals : undefined;
  const split = ring ? Math.acos(ring.modes[0].cosine) - Math.acos(ring.modes[1].cosine) : 0;

  type Column = "betx" | "bety" | "dx" | "dy" | "x" | "y";
  const largest = (name: Column, least: number): number => Math.max(least, peak(exits[name]), peak(shown[name]));
  const rms = (name: Column): number =>
    Math.sqrt(exits[name].reduce((sum, value) => sum + value * value, 0) / exits[name].length);
  return {
    // It is the S of the last row.
    length: input.centre ? length - input.elements.at(-1)!.length / 2 : length,
    orbit5: 0 - start.t[0]!,
    alfa: ring?.compaction ?? 0,
    gammatr: ring?.gammaTransition ?? 0,
    q1,
    q2,
    ...chromaticity,
    betxmax: largest("betx", start.betx[0]!),
    betymax: largest("bety", start.bety[0]!),
    dxmax: largest("dx", start.dx[0]!),
    dymax: largest("dy", start.dy[0]!),
    xcomax: largest("x", 0),
    ycomax: largest("y", 0),
    dxrms: rms("dx"),
    dyrms: rms("dy"),
    xcorms: rms("x"),
    ycorms: rms("y"),
    deltap: input.deltap,
    ...Object.fromEntries(INTEGRALS.map((name) => [name, integrals?.[name] ?? 0])),
    nflips: exits.flips.at(-1)!,
    ...(yield* closestTunes(optics, split, input)),
  };
}

function peak(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}
