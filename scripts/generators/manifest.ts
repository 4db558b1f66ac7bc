// Each part of the extension declares its commands, settings and views in a contributes.json beside its code.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { filesUnder, root } from "../files";
import type { GeneratedFiles } from "../generatedFiles";

type Json = Record<string, unknown>;

const read = (file: string): Json => JSON.parse(readFileSync(join(root, file), "utf8")) as Json;

function merge(base: unknown, addition: unknown): unknown {
  if (Array.isArray(base) && Array.isArray(addition)) return [...(base as unknown[]), ...(addition as unknown[])];
  if (typeof base !== "object" || typeof addition !== "object") return addition;
  const merged = { ...(base as Json) };
  for (const [key, value] of Object.entries(addition as Json)) merged[key] = merge(merged[key], value);
  return merged;
}

export function manifest(): Json {
  const parts = ["syntaxes", "client"].flatMap((folder) => filesUnder(folder, /\/contributes\.json$/)).map(read);
  return { ...read("package.json"), ...(parts.reduce(merge, {}) as Json) };
}

export function generate(): GeneratedFiles {
  return { "package.json": `${JSON.stringify(manifest(), null, 2)}\n` };
}
