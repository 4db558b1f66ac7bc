// Bundles the extension, the command line with its workers, and the pages into dist/.
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { withDirectImports } from "./directImports.mjs";
import { filesUnder, root } from "./files";
import { thirdPartyNotices } from "./notices";

const outdir = join(root, "dist");
const directImports: Plugin = {
  name: "direct-imports",
  setup(build) {
    build.onLoad({ filter: /\.tsx?$/ }, ({ path }) => ({
      contents: withDirectImports(readFileSync(path, "utf8"), path),
      loader: "default",
    }));
  },
};
const common: BuildOptions = {
  absWorkingDir: root,
  bundle: true,
  minify: true,
  keepNames: false,
  outdir,
  metafile: true,
  plugins: [directImports],
  logLevel: "warning",
};
const node: BuildOptions = {
  ...common,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  loader: { ".ttf": "file", ".wasm": "file" },
  // The PDF library's build for Node would read this table from a file beside its code.
  alias: { "#binary-trie": "./node_modules/unicode-properties/binaryTrie.browser.js" },
  inject: ["runner/files/install.ts"],
};

// `import.meta.dirname` would need Node 20.11.
const COMMONJS_NAMES =
  'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url),' +
  '__dirname=require("node:path").dirname(require("node:url").fileURLToPath(import.meta.url));';

const sources = (pattern: RegExp): string[] =>
  ["server", "runner", "core"].flatMap((folder) => filesUnder(folder, pattern));

export async function bundle(debug = false): Promise<void> {
  const readable = debug ? { minify: false, sourcemap: true } : {};
  rmSync(outdir, { recursive: true, force: true });
  const workers = sources(/\.worker\.ts$/).map((file) => ({ in: file, out: basename(file, ".ts") }));
  const pages = filesUnder("webviews", /\/main\.tsx$/).map((file) => ({
    in: file,
    out: `webviews/${basename(dirname(file))}`,
  }));
  const builds = await Promise.all([
    build({
      ...node,
      ...readable,
      entryPoints: { extension: "client/extension.ts" },
      format: "cjs",
      external: ["vscode"],
    }),
    // Split, so that a command loads only the code that it runs.
    build({
      ...node,
      ...readable,
      entryPoints: [{ in: "cli/main.ts", out: "madxw" }, ...workers],
      format: "esm",
      splitting: true,
      outExtension: { ".js": ".mjs" },
      banner: { js: COMMONJS_NAMES },
    }),
    build({
      ...common,
      ...readable,
      entryPoints: pages,
      format: "iife",
      target: "chrome120",
      loader: { ".ttf": "file" },
    }),
  ]);
  writeFileSync(join(outdir, "third-party-notices.txt"), thirdPartyNotices(builds.map(({ metafile }) => metafile!)));
  for (const file of sources(/\.py$/)) copyFileSync(join(root, file), join(outdir, basename(file)));
}
