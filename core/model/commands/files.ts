import { existsSync } from "node:fs";
import { basename } from "node:path";
import type { Command } from "../../../grammars/madx/ast";
import { findPlaceholders, HOLE } from "../../../grammars/madx/placeholders";
import { attributeRole } from "../../catalog/attributeRoles";
import type { SourceFile } from "../../project/sourceFile";
import { describeError, UserError } from "../../project/userError";
import { textSetting, type CommandRun, type Setting } from "../entities";
import { runFile } from "../execution";
import { MAX_CALL_DEPTH } from "../limits";
import type { Frame, Machine, Steps } from "../machine";
import { mayEnter } from "../macros";
import { valueSpan } from "../settings";
import { Unknown } from "../value";
import type { Handler } from "./dispatch";

export const fileCommands: Record<string, Handler> = {
  call,
  chdir: (machine, run) => {
    const folder = textSetting(run, "dir");
    if (folder) machine.directory.change(folder);
    // From here on we cannot be sure where a name leads.
    if (run.site.doubt || !folder || !existsSync(machine.directory.path)) machine.shellCommands.push("cd");
  },
  save_state: (machine) => void machine.shellCommands.push("save_state"),
  sxfread: (machine, { site }) => machine.goBlind(new Unknown("run", "SXFREAD may define it", site)),
};

export function noteFiles(machine: Machine, run: CommandRun): void {
  for (const setting of run.settings.values()) {
    const role = attributeRole(run.name, setting.attribute);
    if ((role !== "inputFile" && role !== "outputFile") || typeof setting.value !== "string" || !setting.value)
      continue;
    const path = machine.directory.resolve(setting.value);
    machine.model.fileReferences.push({ site: run.site, path, file: undefined, setting });
    if (role === "outputFile") machine.written.set(path, undefined);
  }
}

/** SYSTEM is never executed. Links that it would make are followed; any other command may make files. */
export function noteShellCommand(machine: Machine, statement: Command): void {
  const value = statement.arguments[0]?.value;
  const command = value?.kind === "string" ? value.value : HOLE;
  if (command.includes(HOLE) || !machine.directory.noteLinks(command)) machine.shellCommands.push(command);
}

/** Reports a file that a command needs, unless the job itself may make it or its name is a template. */
export function reportMissing(machine: Machine, setting: Setting, path: string, cause: string): void {
  const name = setting.value as string;
  if (findPlaceholders(name).length) return;
  const mayBeMade =
    machine.shellCommands.length > 0 && cause.startsWith("no such") && path.startsWith(machine.directory.path);
  if (mayBeMade && machine.shellCommands.some((command) => command.includes(basename(name)))) return;
  machine.report("missing-file", valueSpan(setting), { name, path, cause, mayBeMade });
}

function* call(machine: Machine, run: CommandRun, frame: Frame): Steps {
  const { site } = run;
  const setting = run.settings.get("file");
  const unseen = (cause: Unknown["cause"], what: string): void =>
    machine.goBlind(new Unknown(cause, `${what} may set it`, site));
  if (!setting || setting.value === "") {
    if (!site.doubt)
      return machine.report("required-attribute", (site.statement as Command).head, {
        attribute: "file",
        fatal: false,
      });
    return unseen("mistake", "the file that this CALL was meant for");
  }
  if (typeof setting.value !== "string") return unseen("placeholder", "a file whose name is not known");
  const reference = machine.model.fileReferences.at(-1)!;
  if (machine.written.has(reference.path)) return unseen("run", `${setting.value}, which the job itself writes,`);
  let file: SourceFile;
  try {
    file = reference.file = machine.environment.load(reference.path);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    reportMissing(
      machine,
      setting,
      reference.path,
      error.cause ? describeError(error.cause) : error.message.replace(/^.*: |\.$/g, ""),
    );
    return unseen("missing-file", `the missing file ${setting.value}`);
  }
  if (!mayEnter(machine, file, site.doubt, MAX_CALL_DEPTH)) return;
  if (machine.model.files.has(file.path)) machine.spent += file.script.chunks.length;
  machine.running.push(file);
  yield* runFile(machine, file, site, frame.level);
  machine.running.pop();
}
