// Makes the VSIX: at the given path, or in the project's root.
import { join, resolve } from "node:path";
import { createVSIX } from "@vscode/vsce";
import { name, version } from "../../package.json";
import { bundle } from "../build";
import { root } from "../files";

export async function task([path = join(root, `${name}-${version}.vsix`)]: string[]): Promise<void> {
  await bundle();
  await createVSIX({
    cwd: root,
    packagePath: resolve(path),
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
}
