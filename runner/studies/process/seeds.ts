import { MAX_POINTS } from "../format/common";
import type { Seeds } from "../format/job";
import type { StudyFile } from "../format/studyFile";

/** With none, the one run that a study then has. */
export function seedsOf(seeds: Seeds | undefined, file: StudyFile): (number | undefined)[] {
  if (!seeds || Array.isArray(seeds)) return seeds ?? [undefined];
  const length = seeds.to - seeds.from + 1;
  if (length < 1) throw file.error(["seeds"], '"to" is below "from".');
  if (length > MAX_POINTS) throw file.error(["seeds"], `the limit is ${MAX_POINTS.toLocaleString("en")} seeds.`);
  return Array.from({ length }, (_, index) => seeds.from + index);
}
