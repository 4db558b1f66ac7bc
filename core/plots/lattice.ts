// What a table's rows say about the machine: its magnets, its survey, its landmarks and its ranges.
import { numbersOf, type Table } from "../../grammars/tfs";
import { UserError } from "../project";
import { keywordColumn, nameColumn, requireNumbers } from "../tables";
import type { Panel } from "./figure/figure";
import type { SurveyPoint } from "./figure/floorPlan";
import { classify, type Magnet } from "./figure/magnets";
import { endsOfRange, indexOfPlace, placesOf, type ElementList } from "../model";

const MAX_ELEMENTS = 500_000;
const MAX_LANDMARKS = 16;
const LANDMARK = /^ip\.?\d$/i;

function classifier(table: Table): (row: number) => ReturnType<typeof classify> {
  const keywords = keywordColumn(table)?.values;
  const [angle, k0l, k1l, k2l, k3l] = ["ANGLE", "K0L", "K1L", "K2L", "K3L"].map((name) => numbersOf(table, name));
  return (row) =>
    classify(keywords?.[row], { angle: angle?.[row] || k0l?.[row], k1l: k1l?.[row], k2l: k2l?.[row], k3l: k3l?.[row] });
}

/** Under TWISS, CENTRE the rows are half a length of each neighbour apart. */
function isAtCentres(s: Float64Array, lengths: Float64Array): boolean {
  let votes = 0;
  for (let row = 1; row < s.length; row++) {
    const step = s[row]! - s[row - 1]!;
    votes +=
      Number(Math.abs(step - (lengths[row]! + lengths[row - 1]!) / 2) < 1e-5) -
      Number(Math.abs(step - lengths[row]!) < 1e-5);
  }
  return votes > 0;
}

/** Under SELECT, FLAG=INTERPOLATE an element has several rows, each with its whole length. All but its last are inner. */
function innerRows(table: Table): Set<number> {
  const [names, s, lengths] = [nameColumn(table)?.values, numbersOf(table, "S"), numbersOf(table, "L")];
  const inner = new Set<number>();
  if (!names || !s || !lengths) return inner;
  for (let row = 1, entry = s[0]!; row < s.length; row++) {
    const goesOn = names[row + 1] === names[row] && s[row + 1]! > s[row]!;
    if (goesOn && s[row + 1]! - entry <= lengths[row]! * (1 + 1e-3)) inner.add(row);
    else entry = s[row]!;
  }
  return inner;
}

export function magnetsOf(table: Table): Magnet[] {
  const s = numbersOf(table, "S");
  if (!s || table.rowCount > MAX_ELEMENTS) return [];
  const given = numbersOf(table, "L");
  // With its drifts, a table has no gaps, and each element starts where the one above ends.
  const gapless = keywordColumn(table)?.values.some((keyword) => keyword.toLowerCase() === "drift");
  const lengths = given ?? s.map((end, row) => (gapless && row ? end - s[row - 1]! : 0));
  const inner = innerRows(table);
  const beyond = given && !inner.size && isAtCentres(s, given) ? 0.5 : 0;
  const kindOf = classifier(table);
  const magnets: Magnet[] = [];
  s.forEach((place, row) => {
    const [kind, end] = [kindOf(row), place + beyond * lengths[row]!];
    if (kind && Number.isFinite(end) && !inner.has(row))
      magnets.push({ ...kind, start: end - lengths[row]!, end, row });
  });
  return magnets;
}

/** The interaction points. */
export function landmarksOf(table: Table): Panel["marks"] {
  const [names, s] = [nameColumn(table)?.values, numbersOf(table, "S")];
  if (!names || !s || table.rowCount > MAX_ELEMENTS) return undefined;
  const marks = names.flatMap((label, row) =>
    LANDMARK.test(label) && Number.isFinite(s[row]) ? [{ label, x: s[row]! }] : [],
  );
  return marks.length <= MAX_LANDMARKS ? marks : undefined;
}

export function surveyOf(table: Table): SurveyPoint[] {
  if (table.rowCount > MAX_ELEMENTS)
    throw new UserError(`A floor plan can show ${MAX_ELEMENTS.toLocaleString("en")} elements at most.`);
  const [x, z, theta] = [requireNumbers(table, "X"), requireNumbers(table, "Z"), numbersOf(table, "THETA")];
  const [angles, names, kindOf] = [numbersOf(table, "ANGLE"), nameColumn(table)?.values, classifier(table)];
  return Array.from(x, (_, row) => {
    // THETA has the turn in the horizontal plane alone, whatever the magnet's tilt.
    const turn = theta && row ? theta[row - 1]! - theta[row]! : (angles?.[row] ?? 0);
    const angle = angles?.[row] === 0 ? 0 : turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI + 1e-9));
    const label = names && LANDMARK.test(names[row]!) ? names[row] : undefined;
    return { x: x[row]!, z: z[row]!, angle, family: kindOf(row)?.family, row, label };
  });
}

/** The first and last row of a range such as `#s/#e`, `qf` or `qf[2]/qd[3]`. */
export function rowsOfRange(table: Table, range: string): [number, number] {
  const names = nameColumn(table)?.values.map((name) => name.toLowerCase()) ?? [];
  const inner = innerRows(table);
  const list: ElementList = {
    length: table.rowCount,
    indexOf: (key, occurrence) =>
      names.flatMap((name, at) => (name === key && !inner.has(at) ? [at] : []))[occurrence - 1] ?? -1,
  };
  const missing = placesOf(range).find((place) => indexOfPlace(list, place) < 0);
  if (missing !== undefined) throw new UserError(`The range names ${missing}, which is not among the table's rows.`);
  const rows = endsOfRange(list, range)!;
  if (rows[0] > rows[1]) throw new UserError(`The range ${range} ends before it starts.`);
  // The first element is shown whole, from where the one above it ends.
  const isThick = (numbersOf(table, "L")?.[rows[0]] ?? 0) > 0;
  while (inner.has(rows[0] - 1)) rows[0]--;
  return [isThick && inner.size ? Math.max(0, rows[0] - 1) : rows[0], rows[1]];
}
