import { relative } from "node:path";
import { madxString } from "../../core/project";

export interface SessionRecord {
  cwd: string;
  /** What MAD-X completed, in order. */
  statements: readonly string[];
  /** The statement at which MAD-X ended, and why. */
  fatalStatement?: { text: string; reason: string };
}

/** A script that takes plain MAD-X, started in `folder`, to the session's state. */
export function sessionScript({ cwd, statements, fatalStatement }: SessionRecord, folder: string): string {
  const path = relative(folder, cwd).replaceAll("\\", "/");
  const lines = ["! The statements of a live MAD-X session.", "option, -echo;"];
  if (path) lines.push(`chdir, dir=${madxString(path)};`);
  const ending = fatalStatement ? ["", fatalStatement.reason, ...fatalStatement.text.trim().split(/\r?\n/)] : [];
  return `${[...lines, ...statements, ...ending.map((line) => line && `! ${line}`)].join("\n")}\n`;
}
