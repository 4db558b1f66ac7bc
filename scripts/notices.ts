// The licence notices of the npm packages whose code the build has put into dist/.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Metafile } from "esbuild";
import { root } from "./files";

interface Manifest {
  name: string;
  version: string;
  license?: string;
  author?: string | { name: string };
  dependencies?: Record<string, string>;
}

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const NOTICE_FILE = /^(licen[cs]e|copying|notice|third-?party)/i;

const manifestOf = (folder: string): Manifest =>
  JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Manifest;

/** Where Node finds a package that the one in `folder` needs. */
function installed(name: string, folder: string): string {
  const candidate = join(folder, "node_modules", name);
  if (existsSync(candidate)) return candidate;
  if (dirname(folder) === folder) throw new Error(`The package ${name} is not installed.`);
  return installed(name, dirname(folder));
}

/** With their dependencies, since a package may come with those already built into its own files. */
function bundledPackages(builds: Metafile[]): Set<string> {
  const inputs = builds.flatMap(({ outputs }) => Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs)));
  const folders = new Set(
    inputs.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []).map((at) => resolve(root, at)),
  );
  for (const folder of folders)
    for (const name of Object.keys(manifestOf(folder).dependencies ?? {}))
      if (!name.startsWith("@types/")) folders.add(installed(name, folder));
  return folders;
}

function noticeOf(folder: string): string {
  const { name, version, license, author } = manifestOf(folder);
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && NOTICE_FILE.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), "utf8").trim());
  if (!texts.length && !license) throw new Error(`The package ${name} names no licence, so it cannot be shipped.`);
  const by = typeof author === "object" ? author.name : author;
  const body = texts.join("\n\n") || `By ${by ?? "its authors"}. The package holds no text of its licence.`;
  return `${"=".repeat(80)}\n${name} ${version}${license ? ` (${license})` : ""}\n\n${body}\n`;
}

export function thirdPartyNotices(builds: Metafile[]): string {
  const notices = new Set([...bundledPackages(builds)].map(noticeOf));
  return ["MAD-X Workbench is built with these packages.\n", ...[...notices].sort()].join("\n");
}
