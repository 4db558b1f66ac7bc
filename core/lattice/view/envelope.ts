// The room that the beam takes, and the room that the apertures leave it.
import { estimatedOr } from "../../model";
import { halfApertures } from "../../plots";
import { givenBeamValue } from "../beamline/reference";
import type { Lattice } from "../optics/lattice";
import type { Curves } from "../optics/samples";

export interface BeamSize {
  /** The envelope is drawn at this many σ. */
  sigmas: number;
  /** Normalised, in m. */
  exn: number;
  eyn: number;
  /** σ of the energy, over the energy. */
  sige: number;
}

export type Plane = "x" | "y";

const USUAL_SIGMAS = 3;
/** MAD-X's default, 1 m, says that the job gives no emittance. This normalised one is then taken. */
const ASSUMED_EMITTANCE = 1e-6;
/** In m. Lattices mark an element without a limit by a huge aperture. */
const LARGEST_APERTURE = 1;

/** As the job's BEAM gives it. */
export function beamSizeOf(lattice: Lattice): BeamSize & { isAssumed: boolean } {
  const given = (name: string): number | undefined => givenBeamValue(lattice.scope, lattice.sequenceAtStep.key, name);
  const [exn, eyn] = ["ex", "ey"].map((name) => {
    const emittance = given(name) ?? 1;
    return emittance < 1 ? emittance * betaGammaOf(lattice) : undefined;
  });
  return {
    sigmas: USUAL_SIGMAS,
    exn: exn ?? ASSUMED_EMITTANCE,
    eyn: eyn ?? ASSUMED_EMITTANCE,
    sige: given("sige") ?? 0,
    isAssumed: exn === undefined || eyn === undefined,
  };
}

function betaGammaOf({ reference: { beta, gamma } }: Lattice): number {
  return Number.isFinite(gamma) ? beta * gamma : 1;
}

/** One σ at each place. The dispersion is with respect to PT, whose σ is that of the energy over β. */
export function sigmaOf(lattice: Lattice, size: BeamSize, values: Curves["values"], plane: Plane): Float64Array {
  const [emittance, spread] = [size[`e${plane}n`] / betaGammaOf(lattice), size.sige / lattice.reference.beta];
  const dispersion = values[`d${plane}`]!;
  return values[`bet${plane}`]!.map((beta, at) => Math.sqrt(emittance * beta + (dispersion[at]! * spread) ** 2));
}

/** For each row, in m. NaN where an element has no aperture. */
export type Walls = Record<Plane, { low: Float64Array; high: Float64Array }>;

const wallsByRows = new WeakMap<Lattice["rows"], Walls>();

export function wallsOf({ rows, scope }: Lattice): Walls {
  if (wallsByRows.has(rows)) return wallsByRows.get(rows)!;
  const none = (): Float64Array => new Float64Array(rows.length).fill(NaN);
  const walls = { x: { low: none(), high: none() }, y: { low: none(), high: none() } };
  rows.forEach(({ node }, row) => {
    if (!node || !scope.setting(node.element, "aperture")) return;
    const numbers = (name: string): number[] => scope.array(node.element, name).map((each) => estimatedOr(each, NaN));
    const type = scope.text(node.element, "apertype");
    const halves = halfApertures(typeof type === "string" ? type.toLowerCase() : "circle", numbers("aperture"));
    const offsets = numbers("aper_offset");
    [walls.x, walls.y].forEach(({ low, high }, plane) => {
      const [half, offset] = [halves[plane]!, offsets[plane] ?? 0];
      if (half > 0 && half < LARGEST_APERTURE) [low[row], high[row]] = [offset - half, offset + half];
    });
  });
  wallsByRows.set(rows, walls);
  return walls;
}

export interface Bottleneck {
  row: number;
  s: number;
  /** The nearer wall. */
  wall: number;
  /** From the orbit to that wall. */
  sigmas: number;
}

/** Among the samples that `isInView`. An element's entrance is the sample before its own. */
export function bottleneckOf(
  { s, rows, values }: Curves,
  sigma: Float64Array,
  plane: Plane,
  { low, high }: Walls[Plane],
  isInView: (s: number) => boolean,
): Bottleneck | undefined {
  const orbit = values[plane]!;
  let least: Bottleneck | undefined;
  for (let at = 0; at < s.length; at++) {
    if (!isInView(s[at]!)) continue;
    // Markers with an aperture have no sample of their own.
    for (let row = rows[at]!, last = rows[at + 1] ?? low.length - 1; row <= last; row++) {
      const wall = high[row]! - orbit[at]! < orbit[at]! - low[row]! ? high[row]! : low[row]!;
      const sigmas = Math.min(high[row]! - orbit[at]!, orbit[at]! - low[row]!) / sigma[at]!;
      if (sigmas < (least?.sigmas ?? Infinity)) least = { row, s: s[at]!, wall, sigmas };
    }
  }
  return least;
}
