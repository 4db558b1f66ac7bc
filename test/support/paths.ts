import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export const root = join(__dirname, "../..");
export const madxwPath = join(root, "dist/madxw.mjs");
export const python = join(root, ".venv", process.platform === "win32" ? "Scripts/python.exe" : "bin/python");
/** Real lattices and tables, which may not be redistributed. Only test/corpus and the benchmarks read them. */
export const corpus = process.env.MADXW_CORPUS ?? join(root, "../shared/corpus");

let scratch: string | undefined;

/** A new folder that holds the given files and is removed when the process ends. */
export function tempFolder(files: Record<string, string | Uint8Array> = {}): string {
  if (!scratch) {
    const created = realpathSync(mkdtempSync(join(process.env.MADXW_TEST_SCRATCH ?? tmpdir(), "madxw-test-")));
    scratch = created;
    process.on("exit", () => rmSync(created, { recursive: true, force: true }));
  }
  const folder = mkdtempSync(join(scratch, "t"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A writable copy of one of the corpus's lattices. */
export function copyLattice(name: string): string {
  const source = join(corpus, "lattices", name);
  if (!existsSync(source)) throw new Error(`${source} is missing: see docs/contributing.md.`);
  const folder = tempFolder();
  for (const file of readdirSync(source)) cpSync(join(source, file), join(folder, file));
  return folder;
}

/** The real MAD-X executable, which the omc3 package carries. */
export function madxExecutable(): string {
  const names: Record<string, string> = { darwin: "madx-macosx64-gnu", win32: "madx-win64-gnu.exe" };
  const name = names[process.platform] ?? "madx-linux64-gnu";
  const lib = join(root, ".venv", process.platform === "win32" ? "Lib" : "lib");
  const version = readdirSync(lib).find((entry) => entry.startsWith("python")) ?? "";
  return join(lib, version, "site-packages/omc3/bin", name);
}

/** A writable copy of test-workspace. */
export function copyDemo(folder = tempFolder()): string {
  cpSync(join(root, "test-workspace"), folder, { recursive: true });
  return folder;
}
