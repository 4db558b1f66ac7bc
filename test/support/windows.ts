// The built product on Windows, under Wine. docs/contributing.md shows how to use it.
import { spawn, spawnSync } from "node:child_process";
import { dirname, join } from "node:path";
import { windowsNode, windowsPython, wineEnvironment } from "../../scripts/setup/windows";
import { connectToServer } from "./languageServer";
import { madxExecutable, madxwPath } from "./paths";

/** Wine shows this machine's files as drive Z, where letter case does not count. */
export const windowsPath = (path: string): string => `Z:${path.replaceAll("/", "\\")}`;
/** As VS Code writes it, with the drive in lower case. */
export const windowsUri = (path: string): string => `file:///z%3A${encodeURI(path)}`;

export const windowsMadx = windowsPath(join(dirname(madxExecutable()), "madx-win64-gnu.exe"));
export const windowsCpymad = windowsPath(windowsPython);

const nodeCommand = (args: string[]) => [windowsNode, windowsPath(join(__dirname, "windows/relay.mjs")), ...args];
const environment = (env = {}) => ({ ...process.env, MADX: windowsMadx, ...wineEnvironment, ...env });

/** Runs Node for Windows. `cwd` is a path of this machine, and `env` adds to the environment. */
export function windowsNodeRun(args: string[], { env, ...options } = {}) {
  const { status, stdout, stderr } = spawnSync("wine", nodeCommand(args), {
    encoding: "utf8",
    timeout: 100_000,
    env: environment(env),
    ...options,
  });
  return { status, stdout, stderr };
}

/** Runs the command line, with the Windows MAD-X as `$MADX`. */
export function windowsMadxw(args: string[], options = {}) {
  return windowsNodeRun([windowsPath(madxwPath), ...args], options);
}

/** As `startServer`. */
export function startWindowsServer(folder: string, { capabilities = {} } = {}) {
  const child = spawn("wine", nodeCommand([windowsPath(madxwPath), "lsp", "--stdio"]), { env: environment() });
  child.stderr.pipe(process.stderr);
  // The relay reads until its input ends.
  return connectToServer(child, folder, { capabilities, uriOf: windowsUri }).then((server) => ({
    ...server,
    stop: () => server.stop().finally(() => child.stdin.end()),
  }));
}
