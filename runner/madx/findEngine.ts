import { basename, join } from "node:path";
import { UserError } from "../../core/project";
import { findProgram, isBatchFile, runProgram } from "./programs";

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
  /** Tried before the Pythons on PATH. They may run a project's own code, so only a trusted project may name any. */
  projectPythons?: () => Promise<string[]>;
  /** Tried last. Each is like `configured`, but may be missing. */
  fallbacks?: string[];
  env?: NodeJS.ProcessEnv;
}

export class NoEngineError extends UserError {}

const WINDOWS = process.platform === "win32";
export const BRIDGE = join(__dirname, "cpymad_bridge.py");

/** Looks at the setting, `$MADX`, `madx` on PATH, then for a Python that has cpymad. */
export async function findEngine(search: EngineSearch = {}): Promise<Engine> {
  const { configured, projectPythons, fallbacks = [], env = process.env } = search;
  if (configured?.trim()) return engineNamed(configured.trim(), "the chosen MAD-X", env);
  if (env.MADX?.trim()) return engineNamed(env.MADX.trim(), "$MADX", env);
  if (findProgram("madx", env)) return engineNamed("madx", "madx", env);
  const ofProject = ((await projectPythons?.()) ?? []).flatMap((python) => findProgram(python, env) ?? []);
  for (const python of new Set([...ofProject, ...pythonsOnPath(env)])) {
    if (await hasCpymad(python)) return cpymadEngine(python);
  }
  for (const fallback of fallbacks) {
    const engine = await engineNamed(fallback, fallback, env).catch(() => undefined);
    if (engine) return engine;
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
  if (!isPython(program)) {
    return { kind: isBatchFile(program) ? "wrapper" : "executable", program, args };
  }
  if (await hasCpymad(program)) return cpymadEngine(program);
  throw new NoEngineError(`Cannot start ${origin}: ${program} has no cpymad.`);
}

export function isPython(program: string): boolean {
  return /^(python[\d.]*|py)(\.exe|\.bat|\.cmd)?$/i.test(basename(program));
}

function cpymadEngine(python: string): Engine {
  return { kind: "cpymad", program: python, args: [BRIDGE] };
}

async function hasCpymad(python: string): Promise<boolean> {
  return !(await runProgram(python, [BRIDGE, "--probe"], { timeout: 20_000 })).error;
}

/** Quotes keep spaces. There are no escapes, since Windows paths are full of backslashes. */
export function splitWords(commandLine: string): string[] {
  const words = commandLine.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}
