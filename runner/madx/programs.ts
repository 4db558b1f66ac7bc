// Finds and starts programs, on every system.
import { execFile, type ExecFileOptions } from "node:child_process";
import { accessSync, constants, lstatSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, isAbsolute, join } from "node:path";
import { UserError } from "../../core/project";

const WINDOWS = process.platform === "win32";
const WINDOWS_ENDINGS = [".exe", ".cmd", ".bat"];

export const isBatchFile = (path: string): boolean => WINDOWS && /\.(?:bat|cmd)$/i.test(path);

export function systemFolder(name: string): string {
  return join(process.env.SystemRoot ?? "C:\\Windows", name);
}

/** Never looks in the current folder, so that a project cannot bring its own "madx". */
export function findProgram(name: string, env = process.env): string | undefined {
  const path = name.replace(/^~(?=[\\/])/, homedir());
  const folders = /[\\/]/.test(path) ? [] : (env.PATH ?? env.Path ?? "").split(delimiter);
  const endings = !WINDOWS || /\.(?:exe|com|cmd|bat)$/i.test(path) ? [""] : WINDOWS_ENDINGS;
  return [path, ...folders.map((folder) => join(folder, path))]
    .filter((candidate) => isAbsolute(candidate))
    .flatMap((candidate) => endings.map((ending) => candidate + ending))
    .find(isProgram);
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch (error) {
    return WINDOWS && (error as NodeJS.ErrnoException).code !== "ENOENT" && isStoreAlias(path);
  }
}

/** A program from the Microsoft Store is on PATH as a link that can be started, but not followed. */
function isStoreAlias(path: string): boolean {
  try {
    return !lstatSync(path).isDirectory();
  } catch {
    return false;
  }
}

export interface Launch {
  file: string;
  args: string[];
  env: NodeJS.ProcessEnv;
  windowsVerbatimArguments: boolean;
}

/**
 * What to give to `spawn`. A batch file needs cmd.exe, which would act on `&` and `%` in its command line. So each word
 * is passed in a variable, whose value cmd.exe does not expand again, and between quotes.
 */
export function launchOf(program: string, args: string[], env: NodeJS.ProcessEnv): Launch {
  if (!isBatchFile(program)) return { file: program, args, env, windowsVerbatimArguments: false };
  const variables: NodeJS.ProcessEnv = {};
  const words = [program, ...args].map((word, index) => {
    // A batch file that passes its arguments on may still expand %NAME% in them, or drop a single %.
    if (/["\r\n%]/.test(word)) throw new UserError(`a batch file would misread the quotes or % signs in ${word}`);
    if (/^[\w.:/\\-]*$/.test(word)) return word || '""';
    variables[`MADXW_WORD_${index}`] = word.replace(/\\+$/, "$&$&");
    return `"%MADXW_WORD_${index}%"`;
  });
  return {
    file: join(systemFolder("System32"), "cmd.exe"),
    args: ["/d", "/v:off", "/s", "/c", `"${words.join(" ")}"`],
    env: { ...env, ...variables },
    windowsVerbatimArguments: true,
  };
}

export interface ProgramResult {
  error: Error | null;
  stdout: string;
  stderr: string;
}

/** Runs a program to its end. A failure is part of the result. */
export function runProgram(
  program: string,
  args: string[],
  options: Pick<ExecFileOptions, "cwd" | "signal" | "timeout">,
): Promise<ProgramResult> {
  const { file, args: words, ...launch } = launchOf(program, args, process.env);
  return new Promise((resolve) => {
    try {
      execFile(file, words, { ...options, ...launch, windowsHide: true }, (error, stdout, stderr) =>
        resolve({ error, stdout, stderr }),
      );
    } catch (error) {
      resolve({ error: error as Error, stdout: "", stderr: "" });
    }
  });
}
