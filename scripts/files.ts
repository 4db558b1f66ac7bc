import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

export const root = join(__dirname, "..");

/** Paths from the project's root, with forward slashes, sorted. */
export function filesUnder(folder: string, pattern: RegExp): string[] {
  if (!existsSync(join(root, folder))) return [];
  return readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .map((file) => `${folder}/${file.replaceAll("\\", "/")}`)
    .filter((file) => pattern.test(file))
    .sort();
}
