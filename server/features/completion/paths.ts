import { CompletionItemKind as Kind } from "vscode-languageserver-types";
import { textSetting, type Scope } from "../../../core/model";
import { fileSystem, isFolder, isScriptName, join, WorkingDirectory } from "../../../core/project";
import { attributeRole } from "../../../core/catalog";
import { snippetText, type Request } from "./request";

const MAX_ENTRIES = 5000;

/** Other files that people write by hand beside a job. */
const isSourceName = (name: string): boolean => /\.(?:mad|py|ipynb|sh|md|json)$/i.test(name);

/** Where the job stands at this point, after its CHDIRs and with the links that it makes. */
function directoryAt({ model, step }: Scope): WorkingDirectory {
  const directory = new WorkingDirectory(model.job);
  for (const run of model.commands) {
    const { statement } = run.site;
    if (run.site.step > step || (run.site.step === step && run.name === "chdir")) break;
    const command = run.name === "system" && statement.kind === "command" ? statement.arguments[0]?.value : undefined;
    const folder = run.name === "chdir" && textSetting(run, "dir");
    if (command?.kind === "string") directory.noteLinks(command.value);
    else if (folder) directory.change(folder);
  }
  return directory;
}

function entriesOf(folder: string): { name: string; isFolder: boolean }[] {
  return fileSystem()
    .list(folder)
    .slice(0, MAX_ENTRIES)
    .map(({ name, kind }) => ({
      name,
      isFolder: kind === "folder" || (kind === "link" && isFolder(join(folder, name))),
    }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

/**
 * What is in `folder`, as typed. Outside quotes MAD-X would fold the name's case and cut it at an attribute's name,
 * so there each item is the whole path, in quotes.
 */
export function addPaths(
  request: Request,
  command: string,
  attribute: string,
  folder: string,
  showsHidden: boolean,
): void {
  const { list, scope, cursor } = request;
  const place = directoryAt(scope).resolve(folder || ".", command);
  // An accepted item would be overwritten at the next run.
  const isOutput = command !== "chdir" && attributeRole(command, attribute) !== "inputFile";
  const isScript = (name: string): boolean =>
    isScriptName(name) || isSourceName(name) || scope.model.files.has(join(place, name));
  for (const { name, isFolder } of entriesOf(place)) {
    if (isOutput && !isFolder && isScript(name)) continue;
    if ((name.startsWith(".") && !showsHidden) || (command === "chdir" && !isFolder) || /["'\r\n]/.test(name)) continue;
    const isLikely = command === "call" ? isScriptName(name) : /\.tfs$/i.test(name);
    const label = isFolder ? `${name}/` : name;
    const path = folder + label;
    const usualRank = isFolder ? 1 : 2;
    list.add(name.toLowerCase(), isLikely ? 0 : usualRank, () => ({
      label,
      kind: isFolder ? Kind.Folder : Kind.File,
      detail: isFolder ? "folder" : "file",
      then: isFolder ? "complete" : undefined,
      ...(cursor.quote === undefined && {
        text: `"${path}"`,
        snippet: isFolder ? `"${snippetText(path)}$0"` : undefined,
      }),
    }));
  }
}
