// USE removes all alignment and field errors of its sequence, and MAD-X does not say so.
import { effectsOf } from "../../../core/catalog";
import { isBlank } from "../../../core/tables";
import { isText, type Table } from "../../../grammars/tfs";
import type { StudyContext } from "../context";
import type { JobStudy } from "../format/job";
import { commandsIn, ownStatements } from "./statements";
import { staticModel } from "./staticModel";

export function describeLostErrors(key: string): string {
  return `A USE in "${key}" removed the study's alignment and field errors. Move it to "setup", which runs before them.`;
}

/** Whether a table of ETABLE holds any error. */
export function hasErrors({ columns, rowCount }: Table): boolean {
  return rowCount > 0 && !columns.every((column) => isText(column) || isBlank(column));
}

/** For the errors that the job itself gives. Those of the study are checked as it runs. */
export function warnIfUseRemovesJobErrors(study: JobStudy, context: StudyContext): void {
  const lastChange = (commands: string[]): string | undefined =>
    commands.findLast((name) => name === "use" || effectsOf(name).assignsErrors);
  const last = ownStatements(study)
    .map(({ key, text }) => ({ key, command: lastChange(commandsIn(text)) }))
    .findLast(({ command }) => command);
  if (last?.command !== "use") return;
  const ofJob = lastChange(staticModel(study, context, []).commands.map(({ name }) => name));
  if (ofJob && ofJob !== "use") {
    context.warn(
      `The USE in "${last.key}" removes the errors that the job has set with ${ofJob.toUpperCase()}. ` +
        'Set them again after it, or give them in "errors".',
    );
  }
}
