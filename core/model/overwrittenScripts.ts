import { attributeRole, effectsOf } from "../catalog";
import { inputAt } from "../project";
import type { FileReference, Model } from "./model";

/** Where the job writes a table over a script that it reads. `script` is the path of that script. */
export function overwrittenScripts({ files, fileReferences }: Model): (FileReference & { script: string })[] {
  const seen = new Set<string>();
  return fileReferences.flatMap((reference) => {
    const { site, setting, path } = reference;
    const command = site.statement.kind === "command" ? site.statement.head.key : "";
    const writesTable = attributeRole(command, setting.attribute) === "outputFile" && !effectsOf(command).writesScripts;
    if (!writesTable || seen.has(path)) return [];
    seen.add(path);
    const script = files.has(path) ? path : inputAt(path, files.keys());
    return script === undefined ? [] : [{ ...reference, script }];
  });
}
