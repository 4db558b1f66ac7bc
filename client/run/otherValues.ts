import { basename } from "node:path";
import { Uri, window, type Memento, type QuickPickItem } from "vscode";
import { describeError } from "../../core/project";
import { parseAssignments, type JobRequest } from "../../runner/madx";
import { askServer } from "../language/client";
import type { RunRequest } from "./runs";

const MOST_LISTED = 200;

/** `text` is what the box holds once the item is chosen. An item without it starts the run, if it has `set`. */
type Choice = QuickPickItem & { text?: string; set?: Record<string, string> };
type Variable = { name: string; value: string };

export async function askForValues(job: JobRequest, memory: Memento): Promise<RunRequest | undefined> {
  const key = `madx.run.values:${job.file}`;
  // A job that is not a saved script has no list, but takes values all the same.
  const variables = await askServer("madx/variables", { uri: Uri.file(job.file).toString() }).catch(() => []);
  const box = Object.assign(window.createQuickPick<Choice>(), {
    title: `Run ${basename(job.file)} with Other Values`,
    placeholder: "Choose a variable, or type: kqf = 0.3; qf->k1 = 0.1. No file is changed.",
    value: memory.get<string>(key) ?? "",
    ignoreFocusOut: true,
  });
  const update = (): void => void (box.items = choicesFor(box.value, variables));
  const set = await new Promise<Choice["set"]>((resolve) => {
    box.onDidChangeValue(update);
    box.onDidHide(() => resolve(undefined));
    box.onDidAccept(() => {
      const choice = box.selectedItems[0] ?? box.items[0];
      if (choice?.set) return resolve(choicesFor(box.value, variables)[0]?.set);
      box.value = choice?.text ?? box.value;
      update();
    });
    update();
    box.show();
  });
  if (set) await memory.update(key, box.value);
  box.dispose();
  return set && { job: { ...job, set } };
}

/** While a name is being typed, the variables that fit it; after its `=`, the run, and the variables to add. */
function choicesFor(text: string, variables: Variable[]): Choice[] {
  const parts = text.split(";").map((part) => part.trim());
  const typed = parts.at(-1)!.includes("=") ? "" : parts.pop()!.toLowerCase();
  const assignments = parts.filter(Boolean);
  const listed = variables
    .filter(({ name }) => name.toLowerCase().includes(typed))
    .slice(0, MOST_LISTED)
    .map(({ name, value }) => ({
      label: name,
      description: value,
      text: [...assignments, `${name} = ${value}`].join("; "),
    }));
  const choices: Choice[] = [...(assignments.length && !typed ? [runChoice(assignments)] : []), ...listed];
  return choices.map((choice) => ({ ...choice, alwaysShow: true }));
}

function runChoice(assignments: string[]): Choice {
  try {
    return { label: `$(play) Run with ${assignments.join("; ")}`, set: parseAssignments(assignments) };
  } catch (error) {
    return { label: `$(error) ${describeError(error)}` };
  }
}
