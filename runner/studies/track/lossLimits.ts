// With APERTURE, TRACK loses a particle at an element's aperture, but also wherever a coordinate passes RUN's MAXAPER.
import { counted } from "../../../core/numerics";
import { foldCase } from "../../../grammars";
import { createColumn, numbersOf, textsOf, type Table } from "../../../grammars/tfs";
import { COORDINATES } from "../format/job";
import type { TrackingStudy } from "../format/tracking";
import type { Elements } from "../process/elements";

export const APERTURE_COLUMNS = ["apertype", "aper_1", "aper_2"];

/** T of a particle that is off momentum grows with every turn, so MAD-X's own limit of 1 m would lose it. */
const NO_LIMIT = 1e30;
/** MAD-X's own transverse limits. They also stand in for the sizes that an aperture leaves out. */
const WITH_APERTURES = [0.1, 0.01, 0.1, 0.01, NO_LIMIT, NO_LIMIT];
/** Only a particle whose motion is unstable gets this far. */
const WITHOUT_APERTURES = [1, 1, 1, 1, NO_LIMIT, NO_LIMIT];

const APERTURE = "aperture";
const NOT_FINITE = "not_finite";

export function limitsOf({ maxAperture }: TrackingStudy, elements: Elements): number[] {
  return maxAperture ?? (namesWithAperture(elements).size ? WITH_APERTURES : WITHOUT_APERTURES);
}

/** Adds LIMIT: `aperture`, `max_x` to `max_pt`, or `not_finite`. */
export function withLimitColumn(losses: Table, elements: Elements, limits: number[]): Table {
  const withAperture = namesWithAperture(elements);
  const coordinates = COORDINATES.map((key) => numbersOf(losses, key)!);
  const causes = (textsOf(losses, "ELEMENT") ?? []).map((element, row) => {
    const sizes = coordinates.map((values) => Math.abs(values[row]!));
    if (!sizes.every(Number.isFinite)) return NOT_FINITE;
    const passed = COORDINATES.filter((_, index) => sizes[index]! > limits[index]!);
    const isOutsideAperture = withAperture.has(foldCase(element)) && (!passed[0] || /^[xy]$/.test(passed[0]));
    if (isOutsideAperture) return APERTURE;
    // Otherwise the element's map could not be computed, as when the transverse momentum exceeds the whole.
    return passed[0] ? `max_${passed[0]}` : NOT_FINITE;
  });
  return { ...losses, columns: [...losses.columns, createColumn("LIMIT", causes)] };
}

export function describeLosses(losses: Table, limits: number[]): string[] {
  const causes = textsOf(losses, "LIMIT") ?? [];
  const explanations = new Map([
    [APERTURE, "at the aperture of an element"],
    [NOT_FINITE, "where the coordinates could no longer be computed"],
    ...COORDINATES.map((key, index): [string, string] => [
      `max_${key}`,
      `where |${key.toUpperCase()}| passed ${limits[index]}, a limit that "maxAperture" sets`,
    ]),
  ]);
  return [...explanations].flatMap(([cause, explanation]) => {
    const count = causes.filter((each) => each === cause).length;
    return count ? `${counted(count, "particle")} lost ${explanation}` : [];
  });
}

function namesWithAperture({ table, all }: Elements): Set<string> {
  const [types, widths, heights] = [textsOf(table, "apertype"), numbersOf(table, "aper_1"), numbersOf(table, "aper_2")];
  // An element without an aperture is listed as a circle of radius 0.
  const has = (row: number): boolean =>
    Boolean(widths?.[row] || heights?.[row]) || !/^(?:circle|none|)$/i.test(types?.[row] ?? "");
  return new Set(all.filter(({ row }) => has(row)).map(({ name }) => name));
}
