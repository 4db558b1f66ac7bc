import { spawn } from "node:child_process";
import { createWriteStream, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ensureBrowserVscode } from "./setup/browserVscode";
import { run } from "./setup/programs";

export interface ServerOptions {
  /** Receives the extensions, the settings and server.log. */
  dataFolder: string;
  vsix: string;
  /** The secret that a browser must show. Without one, any local process may connect. */
  token?: string;
  env: NodeJS.ProcessEnv;
}

export interface VscodeServer {
  origin: string;
  stop: () => Promise<void>;
}

/** Replaces all settings, also those of the machine, among which VS Code keeps `madx.executable`. */
export function writeUserSettings(dataFolder: string, settings: Record<string, unknown>): void {
  for (const [scope, values] of Object.entries({ User: settings, Machine: {} })) {
    mkdirSync(join(dataFolder, "data", scope), { recursive: true });
    writeFileSync(join(dataFolder, "data", scope, "settings.json"), JSON.stringify(values, null, 2));
  }
}

/** Serves VS Code's browser build, with the VSIX installed, on a free port of this machine. */
export async function startVscodeServer({ dataFolder, vsix, token, env }: ServerOptions): Promise<VscodeServer> {
  const common = [ensureBrowserVscode(), "--accept-server-license-terms", "--telemetry-level", "off"];
  common.push("--server-data-dir", dataFolder, "--extensions-dir", join(dataFolder, "extensions"));
  const serverEnv = { ...env, EXTENSIONS_GALLERY: "{}" };
  run(process.execPath, [...common, "--install-extension", vsix, "--force"], { env: serverEnv, stdio: "pipe" });

  const access = token ? ["--connection-token", token] : ["--without-connection-token"];
  // In a process group of its own, so that stopping it also ends its extension hosts and watchers.
  const ownGroup = process.platform !== "win32";
  const server = spawn(process.execPath, [...common, "--host", "127.0.0.1", "--port", "0", ...access], {
    env: serverEnv,
    detached: ownGroup,
  });
  const ended = new Promise<void>((resolve) => server.once("exit", () => resolve()));
  const kill = (): void => {
    if (server.pid && server.exitCode === null && !server.signalCode) {
      process.kill(ownGroup ? -server.pid : server.pid, "SIGKILL");
    }
  };
  process.once("exit", kill);

  const log = createWriteStream(join(dataFolder, "server.log"));
  let output = "";
  const port = await new Promise<string>((resolve, reject) => {
    for (const stream of [server.stdout, server.stderr]) {
      stream.pipe(log, { end: false });
      stream.on("data", (chunk: Buffer) => {
        output = (output + chunk.toString()).slice(-4000);
        const listening = /Extension host agent listening on (\d+)\s/.exec(output)?.[1];
        if (listening) resolve(listening);
      });
    }
    void ended.then(() => reject(new Error(`VS Code's server ended:\n${output}`)));
  });
  return {
    origin: `http://localhost:${port}`,
    stop: () => {
      kill();
      return ended;
    },
  };
}
