import { constants, copyFileSync, lstatSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export interface Template {
  label: string;
  detail: string;
  /** In test-workspace, from which the VSIX takes it. */
  folder: string;
  job: string;
}

export const TEMPLATES: Template[] = [
  { label: "Ring", detail: "A FODO ring in four files, with matching and a plot", folder: "fodo", job: "fodo.madx" },
  {
    label: "Transfer line",
    detail: "An achromat and a final focus, in one file",
    folder: "transfer-line",
    job: "line.madx",
  },
];

/** Why no project of this name can be made in the folder, if there is a reason. */
export function objectionTo(name: string, parent: string): string | undefined {
  if (!name.trim()) return "Give the project's folder a name.";
  if (/[\\/:*?"<>|\0]/.test(name)) return 'A folder name cannot contain any of \\ / : * ? " < > |';
  if (Buffer.byteLength(name) > 255) return "This name is too long for a folder.";
  return lstatSync(join(parent, name), { throwIfNoEntry: false }) ? `${name} already exists.` : undefined;
}

/** Fails rather than touch anything that exists. */
export function createProject(template: string, target: string): void {
  const scripts = readdirSync(template).filter((file) => /\.(madx|seq|str)$/.test(file));
  mkdirSync(target);
  for (const file of scripts) copyFileSync(join(template, file), join(target, file), constants.COPYFILE_EXCL);
  writeFileSync(join(target, ".gitignore"), "# What the job writes\n*.tfs\n*.ps\n", { flag: "wx" });
}
