// Finds the local copy of a folder that the scripts name, and writes it into madx.json.
import { applyEdits, modify } from "jsonc-parser";
import { CONFIG_VERSION } from "./configSchema";
import { isFile } from "./files";
import { basename, dirname, isAbsolute, join, relative } from "./paths";

export interface PathMapping {
  /** As in the scripts. */
  from: string;
  /** Absolute. */
  to: string;
  /** How many of the missing files are there. */
  found: number;
}

/** The folders above a name in a script, the nearest first. */
function foldersAbove(name: string): string[] {
  const parts = name.split("/");
  return parts
    .map((_, index) => parts.slice(0, index).join("/"))
    .filter((folder) => !/^[./]*$/.test(folder))
    .reverse();
}

function mappingOf(missing: readonly string[], from: string, to: string): PathMapping {
  const found = missing.filter((name) => name.startsWith(`${from}/`) && isFile(join(to, name.slice(from.length))));
  return { from, to, found: found.length };
}

const bestFirst = (a: PathMapping, b: PathMapping): number => b.found - a.found || a.from.length - b.from.length;

/** Which folder of the scripts a local one is the copy of. Undefined if it holds none of the missing files. */
export function mappingTo(folder: string, missing: readonly string[]): PathMapping | undefined {
  const mappings = [...new Set(missing.flatMap(foldersAbove))].map((from) => mappingOf(missing, from, folder));
  return mappings.filter(({ found }) => found > 0).sort(bestFirst)[0];
}

/** The mappings that lead from missing files to scripts of the same name, the best first. */
export function mappingsAmong(scripts: readonly string[], missing: readonly string[]): PathMapping[] {
  const pairs = new Map<string, [string, string]>();
  for (const name of missing) {
    const [nearest, ...higher] = foldersAbove(name);
    const fileName = basename(name);
    for (const script of nearest ? scripts.filter((each) => basename(each) === fileName) : []) {
      let [from, to] = [nearest!, dirname(script)];
      for (const folder of higher) {
        if (basename(from) !== basename(to)) break;
        [from, to] = [folder, dirname(to)];
      }
      pairs.set(`${from}\n${to}`, [from, to]);
    }
  }
  return [...pairs.values()].map(([from, to]) => mappingOf(missing, from, to)).sort(bestFirst);
}

/** The text of a madx.json with one more mapping. Its comments stay. */
export function withMapping(path: string, text: string, { from, to }: PathMapping): string {
  const near = relative(dirname(path), to).replaceAll("\\", "/") || ".";
  // A folder far from the project would not move with it.
  const folder = near.startsWith("../../../") || isAbsolute(near) ? to : near;
  const old = text.trim() ? text : `{\n  "version": ${CONFIG_VERSION}\n}\n`;
  const formattingOptions = { insertSpaces: !/^\t/m.test(old), tabSize: /^ +/m.exec(old)?.[0].length ?? 2 };
  return applyEdits(old, modify(old, ["pathMappings", from], folder, { formattingOptions }));
}
