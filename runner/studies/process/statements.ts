// The MAD-X statements in a study file: whether they are sound, and what they change.
import { isUnfinished, parseScript, problemsOf, statementsOf, type Statement } from "../../../grammars/madx";
import { effectsOf } from "../../../core/catalog";
import { foldCase } from "../../../grammars";
import type { Statements } from "../format/common";
import type { JobStudy } from "../format/job";
import type { At, StudyFile } from "../format/studyFile";

export interface Changes {
  /** The variables and `element->attribute` that are assigned or varied, in lower case. */
  targets: string[];
  /** Nothing else changes that a later TWISS or expression could feel. */
  areKnown: boolean;
}

/** The lines as one text. MAD-X would drop or misread a faulty statement in silence, so it is refused here. */
export function checkedStatements(file: StudyFile, key: string, given: Statements | undefined): string {
  const lines = [given ?? []].flat();
  const text = lines.map((line) => `${line}\n`).join("");
  const problem = problemsOf(parseScript(text)).find(({ code }) => code !== "empty-statement");
  let end = 0;
  const at: At = [key, lines.findIndex((line) => (end += line.length + 1) > (problem?.start ?? text.length - 1))];
  if (problem) throw file.error(at, problem.message);
  if (isUnfinished(text)) throw file.error(at, "the last statement is unfinished: a `;` or a brace is missing.");
  return text;
}

/** The keys of any kind of study that hold statements, in the order in which they run. */
const STATEMENT_KEYS = ["setup", "statements", "apply", "rematch"] as const;

export function ownStatements(study: JobStudy): { key: string; text: string }[] {
  const given: Partial<Record<(typeof STATEMENT_KEYS)[number], Statements>> = study;
  return STATEMENT_KEYS.flatMap((key) => (given[key] ? { key, text: [given[key]].flat().join("\n") } : []));
}

export function commandsIn(text: string): string[] {
  return [...statementsOf(parseScript(text))].flatMap(({ statement }) =>
    statement.kind === "command" ? statement.head.key : [],
  );
}

export function changesOf(text: string): Changes {
  const found = Array.from(statementsOf(parseScript(text)), ({ statement }) => targetsOf(statement));
  return {
    targets: [...new Set(found.flatMap((targets) => targets ?? []))],
    areKnown: !found.includes(undefined) && !drawsRandomNumbers(text),
  };
}

function drawsRandomNumbers(text: string): boolean {
  return /\b(?:ranf|t?gauss)\s*\(/i.test(text);
}

function targetsOf(statement: Statement): string[] | undefined {
  if (statement.kind === "assignment") {
    const { target, prefixes } = statement;
    if (prefixes.length) return undefined;
    return [target.kind === "name" ? target.key : `${target.owner.key}->${target.attribute.key}`];
  }
  if (statement.kind !== "command") return "condition" in statement ? [] : undefined;
  const { head, label } = statement;
  if (head.key === "vary") {
    const varied = statement.arguments.find(({ name }) => name?.key === "name")?.text;
    return varied ? [foldCase(varied).replace(/["'\s]/g, "")] : undefined;
  }
  return !label && effectsOf(head.key).changesNothing ? [] : undefined;
}
