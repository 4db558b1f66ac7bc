// The way into every npm script that must work on a fresh clone. Plain JavaScript, since nothing is installed yet.
import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = join(dirname(fileURLToPath(import.meta.url)), "..");
const modules = join(root, "node_modules");
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

function dependenciesAreCurrent() {
  const { packages } = readJson(join(root, "package-lock.json"));
  return Object.keys(packages[""].devDependencies).every((name) => {
    const manifest = join(modules, name, "package.json");
    return existsSync(manifest) && readJson(manifest).version === packages[`node_modules/${name}`].version;
  });
}

function installDependencies() {
  // A linked node_modules belongs to another checkout, and `npm ci` would empty it.
  if (lstatSync(modules, { throwIfNoEntry: false })?.isSymbolicLink() || dependenciesAreCurrent()) return;
  console.error("Installing the npm packages.");
  // The flags undo what an outer `npm install -g` or `npm pack --dry-run` leaves in the environment.
  const flags = ["--include=dev", "--global=false", "--dry-run=false", "--ignore-scripts", "--no-audit", "--no-fund"];
  const options = { cwd: root, stdio: ["ignore", 2, 2], shell: process.platform === "win32" };
  if (spawnSync("npm", ["ci", "--loglevel=error", ...flags], options).status !== 0) throw new Error("npm ci failed.");
}

try {
  installDependencies();
  const require = createRequire(import.meta.url);
  require("tsx/cjs");
  const [name, ...args] = process.argv.slice(2);
  await require(`./tasks/${name}.ts`).task(args);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}
