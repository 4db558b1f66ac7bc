import { findPlaceholders, HOLE, type Command } from "../../../grammars/madx";
import { attributeRole } from "../../catalog";
import { basename, exists, ReadError, type SourceFile } from "../../project";
import { textSetting, type CommandRun, type Setting } from "../entities";
import { runFile } from "../execution";
import { MAX_CALL_DEPTH } from "../limits";
import type { Frame, Interpreter, Steps } from "../interpreter";
import { mayEnter } from "../macros";
import { valueSpan } from "../settings";
import { Unknown } from "../value";
import type { Handler } from "./dispatch";
import { callSavedLattice } from "./savedLattice";

export const fileCommands: Record<string, Handler> = {
  call,
  chdir: (interpreter, run) => {
    const folder = textSetting(run, "dir");
    if (folder) interpreter.directory.change(folder);
    // From here on we cannot be sure where a name leads.
    if (run.site.uncertainty || !folder || !exists(interpreter.directory.path))
      interpreter.state.shellCommands.set("cd", true);
  },
  save_state: (interpreter) => interpreter.state.shellCommands.set("save_state", true),
  sxfread: (interpreter, { site }) => interpreter.runUnseenCode(new Unknown("run", "SXFREAD may define it", site)),
};

export function noteFiles(interpreter: Interpreter, run: CommandRun): void {
  for (const setting of run.settings.values()) {
    const role = attributeRole(run.name, setting.attribute);
    if ((role !== "inputFile" && role !== "outputFile") || typeof setting.value !== "string" || !setting.value)
      continue;
    const path = interpreter.directory.resolve(setting.value, run.name);
    interpreter.model.append("fileReferences", { site: run.site, path, file: undefined, setting });
    if (role === "outputFile") interpreter.state.written.set(path, { writer: run });
  }
}

/** SYSTEM is never executed. Links that it would make are followed; any other command may make files. */
export function noteShellCommand(interpreter: Interpreter, statement: Command): void {
  const value = statement.arguments[0]?.value;
  const command = value?.kind === "string" ? value.value : HOLE;
  if (command.includes(HOLE) || !interpreter.directory.noteLinks(command))
    interpreter.state.shellCommands.set(command, true);
}

/** Reports a file that a command needs, unless the job itself may make it or its name is a template. */
export function reportMissing(interpreter: Interpreter, setting: Setting, error: ReadError): void {
  const { path, reason: cause } = error;
  const name = setting.value as string;
  if (findPlaceholders(name).length) return;
  const mayBeMade =
    interpreter.state.shellCommands.size > 0 && error.isMissing && path.startsWith(interpreter.directory.path);
  if (mayBeMade && interpreter.state.shellCommands.keys().some((command) => command.includes(basename(name)))) return;
  interpreter.report("missing-file", valueSpan(setting), { name, path, cause, mayBeMade });
}

function* call(interpreter: Interpreter, run: CommandRun, frame: Frame): Steps {
  const { site } = run;
  const setting = run.settings.get("file");
  const unseen = (cause: Unknown["cause"], what: string): void =>
    interpreter.runUnseenCode(new Unknown(cause, `${what} may set it`, site));
  if (!setting || setting.value === "") {
    if (!site.uncertainty)
      return interpreter.report("required-attribute", (site.statement as Command).head, {
        attribute: "file",
        fatal: false,
      });
    return unseen("mistake", "the file that this CALL should read");
  }
  if (typeof setting.value !== "string") return unseen("placeholder", "a file whose name is not known");
  const reference = interpreter.model.fileReferences.at(-1)!;
  const writer = interpreter.state.written.get(reference.path)?.writer;
  if (writer && callSavedLattice(interpreter, writer)) return;
  if (writer) return unseen("run", `${setting.value}, which the job itself writes,`);
  let file: SourceFile;
  try {
    file = reference.file = interpreter.environment.load(reference.path);
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    reportMissing(interpreter, setting, error);
    return unseen("missing-file", `the missing file ${setting.value}`);
  }
  if (file.otherLanguage) return unseen("mistake", `${setting.value}, which is not MAD-X,`);
  if (!mayEnter(interpreter, file, site.uncertainty, MAX_CALL_DEPTH)) return;
  if (interpreter.model.files.has(file.path)) interpreter.state.stepsSpent += file.script.chunks.length;
  interpreter.running.push(file);
  yield* runFile(interpreter, file, site, frame.level);
  interpreter.running.pop();
}
