// The catalog's facts are asked of the running MAD-X, so the test of generated files fails when they drift.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { root } from "../files";
import type { GeneratedFiles } from "../generatedFiles";
import { venvPython } from "../setup/python";

export function generate(): GeneratedFiles {
  const output = execFileSync(venvPython, [join(root, "scripts/catalog/ask_madx.py")], { encoding: "utf8" });
  return Object.fromEntries(
    Object.entries(JSON.parse(output) as Record<string, unknown>).map(([name, content]) => [
      `core/catalog/${name}.generated.json`,
      `${JSON.stringify(content, null, 2)}\n`,
    ]),
  );
}
