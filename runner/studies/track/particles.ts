import { numbersOf } from "../../../grammars/tfs";
import { expandValues, MAX_POINTS } from "../format/common";
import { COORDINATES } from "../format/job";
import type { StudyFile } from "../format/studyFile";
import type { TrackStudy } from "../format/track";
import { InputTable } from "../inputTable";
import { combinations } from "../../../core/numerics";

/** The six coordinates of each particle: first those that are listed, then those of the grid. */
export async function readParticles({ particles = [], grid }: TrackStudy, file: StudyFile): Promise<number[][]> {
  const listed =
    typeof particles === "string"
      ? rowsOf(await InputTable.read(file, ["particles"], particles))
      : particles.map((particle) => COORDINATES.map((key) => particle[key] ?? 0));
  if (!listed.length && !grid) throw file.error([], 'give "particles" or "grid".');
  if (!grid) return listed;
  const axes = COORDINATES.map((key) => expandValues(grid[key] ?? 0));
  if (axes.reduce((count, { length }) => count * length, 1) > MAX_POINTS) {
    throw file.error(["grid"], `the grid has more than ${MAX_POINTS.toLocaleString("en")} particles.`);
  }
  return [...listed, ...combinations(axes)];
}

function rowsOf(input: InputTable): number[][] {
  const columns = COORDINATES.map((key) => numbersOf(input.table, key));
  if (!columns.some(Boolean)) input.refuse("has none of the columns X, PX, Y, PY, T and PT.");
  return Array.from({ length: input.table.rowCount }, (_, row) => {
    const particle = columns.map((values) => values?.[row] ?? 0);
    return particle.every(Number.isFinite)
      ? particle
      : input.refuse(`has a coordinate that is not a number in row ${row + 1}.`);
  });
}
