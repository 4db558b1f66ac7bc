import { mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import { build, type Plugin } from "esbuild";
import { root } from "./files";

const ONLY_FOR_IMPORT = /^(@?chevrotain|lodash-es|@noble)/;

const asInTheProduct: Plugin = {
  name: "as-in-the-product",
  setup(builder) {
    builder.onResolve({ filter: /^[\w@]/ }, ({ path, kind }) =>
      kind === "entry-point" || ONLY_FOR_IMPORT.test(path) ? undefined : { external: true },
    );
    builder.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const folder = /^(client|cli|server|runner|core)/.test(relative(root, path)) ? join(root, "dist") : dirname(path);
      return { contents: readFileSync(path, "utf8").replaceAll("__dirname", JSON.stringify(folder)), loader: "ts" };
    });
  },
};

/**
 * Loads a script that uses the product's code. Bundling lets it reach packages that cannot be `require`d,
 * and makes that code run as fast as it does in dist/.
 */
export async function loadBundled<Module>(file: string): Promise<Module> {
  mkdirSync(join(root, ".cache"), { recursive: true });
  const folder = mkdtempSync(join(root, ".cache/bundle-"));
  const outfile = join(folder, "bundle.cjs");
  try {
    await build({
      entryPoints: [join(root, file)],
      bundle: true,
      platform: "node",
      inject: [join(root, "runner/files/install.ts")],
      plugins: [asInTheProduct],
      outfile,
    });
    return createRequire(outfile)(outfile) as Module;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
