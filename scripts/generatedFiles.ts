import { filesUnder } from "./files";
import { loadBundled } from "./loadBundled";

/** Contents by path from the project's root. */
export type GeneratedFiles = Record<string, string>;

interface Generator {
  generate: () => GeneratedFiles | Promise<GeneratedFiles>;
}

/** What the generators whose file name contains `only` would write. */
export async function generatedFiles(only = ""): Promise<GeneratedFiles> {
  const files: GeneratedFiles = {};
  for (const file of filesUnder("scripts/generators", /(?<!\.test)\.ts$/).filter((name) => name.includes(only))) {
    const generator = await loadBundled<Generator>(file);
    Object.assign(files, await generator.generate());
  }
  return files;
}
