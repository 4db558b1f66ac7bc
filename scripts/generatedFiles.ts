import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { filesUnder, root } from "./files";

/** Contents by path from the project's root. */
export type GeneratedFiles = Record<string, string>;

interface Generator {
  generate: () => GeneratedFiles | Promise<GeneratedFiles>;
}

/** What the generators whose file name contains `only` would write. */
export async function generatedFiles(only = ""): Promise<GeneratedFiles> {
  const files: GeneratedFiles = {};
  for (const file of filesUnder("scripts/generators", /(?<!\.test)\.ts$/).filter((name) => name.includes(only))) {
    const generator = (await import(pathToFileURL(join(root, file)).href)) as Generator;
    Object.assign(files, await generator.generate());
  }
  return files;
}
