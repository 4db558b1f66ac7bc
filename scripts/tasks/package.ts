// Makes the VSIX: at the given path, or in the project's root.
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createVSIX } from "@vscode/vsce";
import { name, version } from "../../package.json";
import { bundle } from "../build";
import { extensionPage, manualPage } from "../extensionPage";
import { root } from "../files";

export async function task([path = join(root, `${name}-${version}.vsix`)]: string[]): Promise<void> {
  await bundle();
  // vsce tests every file against .vscodeignore, so it gets a copy without the tens of thousands in .venv and .cache.
  const cwd = mkdtempSync(join(tmpdir(), "madxw-vsix-"));
  try {
    const entries = readdirSync(root).filter((entry) => !entry.startsWith(".") && entry !== "node_modules");
    for (const entry of [".vscodeignore", ...entries]) cpSync(join(root, entry), join(cwd, entry), { recursive: true });
    const readme = readFileSync(join(root, "README.md"), "utf8");
    writeFileSync(join(cwd, "README.md"), extensionPage(readme));
    writeFileSync(join(cwd, "manual.md"), manualPage(readme));
    await createVSIX({
      cwd,
      packagePath: resolve(path),
      dependencies: false,
      allowMissingRepository: true,
      rewriteRelativeLinks: false,
    });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
