// Installs the command as a user does, from a copy of the sources that has never been built.
import { execFile } from "node:child_process";
import { cpSync, existsSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { copyDemo, madxExecutable, root, tempFolder } from "../support/paths";

const timeout = 600_000;
// `npm test` points these at the checkout and at the machine's own packages.
const inherited = Object.entries(process.env).filter(([name]) => !/^npm_config_(local_|global_)?prefix$/.test(name));
const env = { ...Object.fromEntries(inherited), MADX: madxExecutable() };
const run = async (cwd, program, ...args) => (await promisify(execFile)(program, args, { cwd, env })).stdout;
const install = (prefix, source) =>
  run(prefix, "npm", "install", "--global", `--prefix=${prefix}`, "--no-audit", "--prefer-offline", source);

async function copySources() {
  const folder = tempFolder();
  const files = (await run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")).split("\0");
  for (const file of files.filter((file) => file && existsSync(join(root, file))))
    cpSync(join(root, file), join(folder, file));
  return folder;
}

async function expectToWork(madxw) {
  const demo = copyDemo();
  await run(demo, madxw, "check", "fodo/fodo.madx");
  const faulty = run(demo, madxw, "check", "mistakes.madx");
  await expect(faulty).rejects.toMatchObject({ code: 1, stdout: expect.stringContaining("mistakes.madx:") });
  await run(demo, madxw, "run", "fodo/fodo.madx");
  expect(JSON.parse(await run(demo, madxw, "table", "fodo/twiss.tfs", "--format", "json")).headers.Q1).toBeCloseTo(
    3.28,
    6,
  );
}

test("the tarball of npm pack holds the command alone, and it works", { timeout }, async () => {
  const [sources, prefix] = [await copySources(), tempFolder()];
  symlinkSync(join(root, "node_modules"), join(sources, "node_modules"));
  const [{ filename, files }] = JSON.parse(await run(sources, "npm", "pack", "--json"));
  expect(files.filter(({ path }) => !/^(dist\/|package\.json|README\.md|LICENSE)/.test(path))).toEqual([]);
  await install(prefix, join(sources, filename));
  rmSync(sources, { recursive: true });
  await expectToWork(join(prefix, "bin/madxw"));
});

test("an install from a git URL builds the command, and it works", { timeout }, async () => {
  const [sources, prefix] = [await copySources(), tempFolder()];
  await run(sources, "git", "init");
  await run(sources, "git", "add", "--all");
  await run(sources, "git", "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "--message=Sources");
  await install(prefix, `git+${pathToFileURL(sources)}`);
  rmSync(sources, { recursive: true });
  await expectToWork(join(prefix, "bin/madxw"));
});
