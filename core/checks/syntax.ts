import type { ProblemCode, SyntaxProblem } from "../../grammars/madx";
import { NEVER, Scope, type Model } from "../model";
import type { SourceFile } from "../project";
import { inIdleCode } from "./collector";
import type { Context, Report } from "./rule";
import { quoted } from "./wording";
import { formatNumber } from "../numerics";

export interface FileProblem {
  file: SourceFile;
  base: number;
  problem: SyntaxProblem;
}

/** These do their harm while the text is read, whether or not it is executed. */
const READER_CODES = new Set<ProblemCode>([
  "unbalanced-brace",
  "unclosed-comment",
  "unclosed-string",
  "dropped-last-line",
  "over-limit",
]);
const problemsByModel = new WeakMap<Model, FileProblem[]>();

/** Those in the text that MAD-X reads. Notes after STOP or RETURN are not code. */
function problemsOf(model: Model): FileProblem[] {
  let problems = problemsByModel.get(model);
  if (problems) return problems;
  problemsByModel.set(model, (problems = []));
  for (const { file, readUpTo } of model.files.values()) {
    const { chunks, starts, faulty, droppedProblem } = file.executed;
    for (const index of faulty.filter((each) => starts[each]! < readUpTo)) {
      for (const problem of chunks[index]!.problems) problems.push({ file, base: starts[index]!, problem });
    }
    if (droppedProblem && droppedProblem.start < readUpTo) problems.push({ file, base: 0, problem: droppedProblem });
  }
  return problems;
}

/** Reports the parser's problems of one code. `refine` may reword one, with what the model knows. */
export function reportProblems(
  context: Context,
  code: ProblemCode,
  refine?: (found: FileProblem) => Partial<Report> | undefined,
): void {
  const { model } = context;
  for (const found of problemsOf(model)) {
    const { file, base, problem } = found;
    if (problem.code !== code) continue;
    const place = { file, start: base + problem.start, end: base + problem.end };
    const step = problem.reading && model.sitesAt(file.path, place.start)[0]?.step;
    const report = { ...reportOf(model, problem, step ?? NEVER), ...refine?.(found) };
    const isIdle =
      !READER_CODES.has(code) &&
      model.unexecuted.some(
        ({ site, block }) =>
          site.file === file && site.base + block.start < place.start && place.start < site.base + block.end,
      );
    context.reportPlace(place, isIdle ? inIdleCode(report) : report, base);
  }
  for (const incident of context.incidents("syntax")) {
    const { problem, attribute, site } = incident;
    if (problem.code !== code) continue;
    let outcome = "";
    if (!problem.silent && attribute !== undefined && !problem.isAtArrow)
      outcome = attribute ? ` In ${quoted(attribute)} this stops MAD-X.` : " MAD-X warns and prints nothing more.";
    const report = reportOf(model, problem, site.step);
    context.report(incident, { ...report, message: report.message + outcome });
  }
}

function reportOf(model: Model, { message, quickFix, silent, reading, code }: SyntaxProblem, step: number): Report {
  const severity = silent || code === "over-limit" ? "warning" : "error";
  if (!reading) return { message, quickFix, severity };
  const value = new Scope(model, step === NEVER ? -1 : step - 1).evaluate(reading);
  const isKnown = typeof value === "number" && (step !== NEVER || !JSON.stringify(reading).includes('"kind":"name"'));
  return { message: `${message} ${isKnown ? formatNumber(value) : "something else"}.`, quickFix, severity };
}
