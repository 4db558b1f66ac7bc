// PTC_TWISS writes the columns of TWISS too, but leaves some of them 0 and gives the values under other names.
import { headerNumber, headerText, numbersOf, type Table } from "../../grammars/tfs";
import { isFilled } from "./columns";

const PTC_NAMES = new Map([
  ["BETX", "BETA11"],
  ["BETY", "BETA22"],
  ["ALFX", "ALFA11"],
  ["ALFY", "ALFA22"],
  ["MUX", "MU1"],
  ["MUY", "MU2"],
  ["DX", "DISP1"],
  ["DPX", "DISP2"],
  ["DY", "DISP3"],
  ["DPY", "DISP4"],
]);

/** What PTC writes for a value of the summary that it has not computed. */
const NOT_COMPUTED = -1e6;

/** The name of the column in which this table has what TWISS calls `name`. */
export function opticsColumn(table: Table, name: string): string {
  const ptcName = PTC_NAMES.get(name.toUpperCase());
  return ptcName && !isFilled(table, name) && isFilled(table, ptcName) ? ptcName : name;
}

export function isPtcTable(table: Table): boolean {
  return (
    headerText(table, "NAME")?.toUpperCase() === "PTC_TWISS" ||
    headerNumber(table, "DISP1MAX") !== undefined ||
    isFilled(table, "DISP1")
  );
}

/** With ICASE=4 the columns of dispersion are 0 whatever the lattice. Without bends that is right. */
export function hasPtcDispersion(table: Table): boolean {
  if (isFilled(table, "DISP1") || isFilled(table, "DISP3")) return true;
  const hasNoBends = numbersOf(table, "ANGLE") !== undefined && !isFilled(table, "ANGLE");
  return hasNoBends || (headerNumber(table, "ALPHA_C") || NOT_COMPUTED) !== NOT_COMPUTED;
}

/**
 * With TIME=false in PTC_CREATE_LAYOUT, dispersion is with respect to Δp/p and not to PT, which makes it smaller by
 * the factor β = v/c. No header says so, but ALPHA_C is the same either way and is the mean of D/ρ around the ring.
 * False if the table does not hold enough to tell, as TIME=true is the default.
 */
export function isDispersionByMomentum(table: Table): boolean {
  const [dispersion, angles, lengths] = ["DISP1", "ANGLE", "L"].map((name) => numbersOf(table, name));
  const [compaction = 0, length = 0, pc = 0, energy = 0] = ["ALPHA_C", "LENGTH", "PC", "ENERGY"].map((name) =>
    headerNumber(table, name),
  );
  if (!dispersion || !angles || !lengths || !compaction || compaction === NOT_COMPUTED) return false;
  const hasAllRows = Math.abs(lengths.reduce((sum, one) => sum + one, 0) / length - 1) < 1e-6;
  // In a sector bend, the integral of D/ρ is (D at entry + D at exit)·tan(θ/2) + L − 2ρ·tan(θ/2).
  let [fromTable, fromHeader] = [0, compaction * length];
  angles.forEach((angle, row) => {
    if (!angle) return;
    const tangent = Math.tan(angle / 2);
    fromTable += (dispersion.at(row - 1)! + dispersion[row]!) * tangent;
    fromHeader -= lengths[row]! * (1 - (2 * tangent) / angle);
  });
  const ratio = fromTable / fromHeader;
  // Near the speed of light the two agree better than this estimate can tell.
  return hasAllRows && pc / energy < 0.999 && Math.abs(ratio - 1) < Math.abs(ratio - energy / pc);
}
