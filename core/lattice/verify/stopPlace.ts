// Where the real MAD-X is stopped, so that it holds what the model holds at a step.
import { parameterUses, statementAt, type Statement } from "../../../grammars/madx";
import { placeOf, type Model, type Site, type StatementPlace } from "../../model";

export interface StopPlace extends StatementPlace {
  /** Which execution of the statement is meant, from 1. */
  pass: number;
  isInLoop: boolean;
}

/** It is put before the statement. MAD-X replaces a macro's parameters inside any word, so it has few letters. */
export const STOP_STATEMENT = { macro: "cxe.cxe", text: "exec,cxe.cxe;" };

/** Undefined at the end of the job. */
export function stopPlaceAfter(model: Model, step: number): StopPlace | { obstacle: string } | undefined {
  const [next] = model.sitesAfter(step);
  if (!next) return undefined;
  const { file, start } = placeOf(next);
  const passes = model.sitesAt(file.path, start + 1).filter((site) => site.step <= next.step);
  if (passes.length > 1 && passes.some(({ uncertainty }) => uncertainty))
    return { obstacle: "it is not known how many times the job has already run this statement" };
  const parameter = blocksAround(next)
    .flatMap((block) => (block.kind === "macro" ? block.parameters : []))
    .find(({ key }) => STOP_STATEMENT.text.includes(key));
  if (parameter)
    return {
      obstacle: `the macro's parameter ${parameter.text} would change the statement that stops MAD-X. Give it a longer name`,
    };
  const chain = chainOf(next);
  if (chain.slice(1).some(callsBuiltName)) return { obstacle: "a macro builds the name of the file that contains it" };
  const { line, character } = file.positionAt(start);
  const isInLoop = chain.some((site) => site.uncertainty ?? blocksAround(site).some(({ kind }) => kind === "while"));
  return { file: file.path, line: line + 1, column: character + 1, pass: passes.length, isInLoop };
}

function chainOf(site: Site): Site[] {
  return site.caller ? [site, ...chainOf(site.caller)] : [site];
}

function blocksAround({ file, base, statement }: Site): readonly Statement[] {
  return statementAt(file.executed, base + statement.start + 1)?.parents ?? [];
}

function callsBuiltName(site: Site): boolean {
  const { kind, start, end } = site.statement;
  const uses = blocksAround(site).flatMap((block) => (block.kind === "macro" ? parameterUses(block) : []));
  return kind === "command" && uses.some((use) => start < use.end && use.start < end);
}
