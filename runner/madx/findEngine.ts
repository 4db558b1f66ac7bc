import { execFile } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, isAbsolute, join } from "node:path";
import { UserError } from "../../core/project/userError";

/** A way to start MAD-X. Plain data, so that it can be sent to another process. */
export interface Engine {
  /** A wrapper, such as WSL or a container, sees the working directory but perhaps no other folder of ours. */
  kind: "executable" | "cpymad" | "wrapper";
  /** An absolute path. */
  program: string;
  args: string[];
}

export interface EngineSearch {
  /** A madx executable, a Python that has cpymad, or a command line that starts MAD-X. */
  configured?: string;
  /** Tried after the Pythons on PATH. */
  pythons?: string[];
  env?: NodeJS.ProcessEnv;
}

export class NoEngineError extends UserError {}

const WINDOWS = process.platform === "win32";
const BRIDGE = join(__dirname, "cpymad_bridge.py");

/** Looks at the setting, `$MADX`, `madx` on PATH, then for a Python that has cpymad. */
export async function findEngine({ configured, pythons = [], env = process.env }: EngineSearch = {}): Promise<Engine> {
  if (configured?.trim()) return engineNamed(configured.trim(), "the chosen MAD-X", env);
  if (env.MADX?.trim()) return engineNamed(env.MADX.trim(), "$MADX", env);
  const program = findProgram("madx", env);
  if (program) return { kind: "executable", program, args: [] };
  for (const python of new Set([...pythonsOnPath(env), ...pythons.filter(isProgram)])) {
    if (await hasCpymad(python)) return cpymadEngine(python);
  }
  throw new NoEngineError("No MAD-X was found: put madx on PATH, set $MADX, or run `pip install cpymad`.");
}

export function describeEngine({ kind, program, args }: Engine): string {
  return kind === "cpymad" ? `cpymad in ${program}` : [program, ...args].join(" ");
}

export function pythonsOnPath(env = process.env): string[] {
  return ["python3", "python", ...(WINDOWS ? ["py"] : [])].flatMap((name) => findProgram(name, env) ?? []);
}

async function engineNamed(commandLine: string, origin: string, env: NodeJS.ProcessEnv): Promise<Engine> {
  const [name = "", ...args] = findProgram(commandLine, env) ? [commandLine] : splitWords(commandLine);
  const program = findProgram(name, env);
  if (!program) {
    throw new NoEngineError(
      `Cannot start ${origin}: "${commandLine}" is neither the full path of a program nor a program on PATH.`,
    );
  }
  if (args.length) return { kind: "wrapper", program, args };
  if (!/^(python[\d.]*|py)(\.exe)?$/i.test(basename(program))) return { kind: "executable", program, args };
  if (await hasCpymad(program)) return cpymadEngine(program);
  throw new NoEngineError(`Cannot start ${origin}: ${program} has no cpymad.`);
}

function cpymadEngine(python: string): Engine {
  return { kind: "cpymad", program: python, args: [BRIDGE] };
}

function hasCpymad(python: string): Promise<boolean> {
  return new Promise((resolve) => {
    execFile(python, [BRIDGE, "--probe"], { timeout: 20_000, windowsHide: true }, (error) => resolve(!error));
  });
}

/** Quotes keep blanks. There are no escapes, since Windows paths are full of backslashes. */
function splitWords(commandLine: string): string[] {
  const words = commandLine.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

/** Never looks in the current folder, so that a project cannot bring its own "madx". */
export function findProgram(name: string, env = process.env): string | undefined {
  const path = name.replace(/^~(?=[\\/])/, homedir());
  const folders = /[\\/]/.test(path) ? [] : (env.PATH ?? env.Path ?? "").split(delimiter);
  return [path, ...folders.map((folder) => join(folder, path))]
    .filter((candidate) => isAbsolute(candidate))
    .flatMap((candidate) => (WINDOWS ? [`${candidate}.exe`, candidate] : [candidate]))
    .find(isProgram);
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
