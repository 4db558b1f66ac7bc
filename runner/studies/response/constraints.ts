import { foldCase } from "../../../grammars";
import type { FitStudy } from "../format/response";
import type { At, StudyFile } from "../format/studyFile";
import type { LeastSquaresProblem } from "../../../core/numerics";
import type { Parameter } from "./parameters";
import { didYouMean, suggest } from "../../../core/catalog";

/** Where the parameters start, which are bounded, and what they are drawn to. */
export function constraints(
  { nonNegative = [], regularization }: FitStudy,
  all: Parameter[],
  file: StudyFile,
): Pick<LeastSquaresProblem, "start" | "nonNegative" | "penalty"> {
  const named = (word: string, at: At): Parameter[] => {
    const found = all.filter(({ name, group }) => name === foldCase(word) || group === word);
    if (found.length) return found;
    throw file.error(
      at,
      `the fit has no parameter or group ${word}.${didYouMean(
        suggest(
          word,
          all.flatMap(({ name, group }) => [name, group]),
        ),
      )}`,
    );
  };
  const bounded = new Set(nonNegative.flatMap((word, index) => named(word, ["nonNegative", index])));
  const defaults = new Map(
    Object.entries(regularization?.towards ?? {}).flatMap(([word, value]) =>
      named(word, ["regularization", "towards", word]).map((parameter) => [parameter, value] as const),
    ),
  );
  return {
    start: all.map(({ start }) => start),
    nonNegative: all.map((parameter) => bounded.has(parameter)),
    penalty: regularization && {
      weight: regularization.weight,
      towards: all.map((each) => defaults.get(each) ?? each.start),
    },
  };
}
