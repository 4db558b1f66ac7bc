// A bundler that splits code takes an import of a folder's index.ts for a need of all that it exports. Each command
// would then load nearly the whole product. So the build and the test runner lead each import to the file itself.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

const IMPORT = /^(import|export) \{([^}]*)\} from "(\.[^"]*)";/gm;

const namesIn = (list: string): string[] => list.split(",").flatMap((name) => name.trim() || []);

/** By exported name, the file within the folder. Empty if the path is no folder with an index.ts. */
function filesByName(folder: string): Map<string, string> {
  const entry = join(folder, "index.ts");
  const exported = existsSync(entry) ? [...readFileSync(entry, "utf8").matchAll(IMPORT)] : [];
  return new Map(exported.flatMap(([, , list, file]) => namesIn(list!).map((name) => [name, file!.slice(1)])));
}

/** Keeps the number of lines, so that messages and source maps still point to the right ones. */
export function withDirectImports(source: string, path: string): string {
  return source.replace(IMPORT, (statement, keyword: string, list: string, folder: string) => {
    const files = filesByName(resolve(dirname(path), folder));
    if (!files.size) return statement;
    const direct = namesIn(list)
      .filter((name) => !name.startsWith("type "))
      .map((name) => `${keyword} { ${name} } from "${folder}${files.get(name.split(" ")[0]!) ?? ""}";`);
    return direct.join(" ") + statement.replace(/[^\n]/g, "");
  });
}
