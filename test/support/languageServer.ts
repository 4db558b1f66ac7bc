import { spawn, type ChildProcessByStdio } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Readable, Writable } from "node:stream";
import { pathToFileURL } from "node:url";
import { createProtocolConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { madxwPath } from "./paths";

/** The built server over stdio, on a folder. Files are named from that folder. */
export function startServer(folder: string, { capabilities = {}, nodeOptions = [] as string[] } = {}) {
  const child = spawn(process.execPath, [...nodeOptions, madxwPath, "lsp", "--stdio"], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  return connectToServer(child, folder, { capabilities, uriOf: (path) => pathToFileURL(path).href });
}

export async function connectToServer(
  child: ChildProcessByStdio<Writable, Readable, Readable | null>,
  folder: string,
  { capabilities, uriOf }: { capabilities: object; uriOf: (path: string) => string },
) {
  const connection = createProtocolConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const uri = (file: string) => uriOf(join(folder, file));
  const versions = new Map<string, number>();
  const published = new Map<string, { version?: number; diagnostics: unknown[] }>();
  let waiting: (() => void)[] = [];
  connection.onNotification("textDocument/publishDiagnostics", (params) => {
    published.set(params.uri, params);
    for (const wake of waiting.splice(0)) wake();
  });
  connection.listen();
  const request = (method: string, params?: object) => connection.sendRequest(method, params);
  const notify = (method: string, params?: object) => connection.sendNotification(method, params);
  const initialized = await request("initialize", { processId: null, rootUri: uri(""), capabilities });
  await notify("initialized", {});

  return {
    child,
    connection,
    initialized,
    uri,
    request,
    notify,
    open(file: string, text = readFileSync(join(folder, file), "utf8"), languageId = "madx") {
      versions.set(file, 1);
      return notify("textDocument/didOpen", { textDocument: { uri: uri(file), languageId, version: 1, text } });
    },
    /** Replaces a range, given as `[line, character, endLine, endCharacter]`, or else the whole text. */
    change(file: string, text: string, range?: number[]) {
      versions.set(file, versions.get(file)! + 1);
      const [line, character, endLine = line, endCharacter = character] = range ?? [];
      const where = range && { range: { start: { line, character }, end: { line: endLine, character: endCharacter } } };
      return notify("textDocument/didChange", {
        textDocument: { uri: uri(file), version: versions.get(file) },
        contentChanges: [{ text, ...where }],
      });
    },
    /** A request about a position. */
    at: (method: string, file: string, line: number, character: number, more = {}) =>
      request(method, { textDocument: { uri: uri(file) }, position: { line, character }, ...more }),
    /** Waits for diagnostics of the file's present version that pass the test. */
    async diagnostics(file: string, accepts = (list: unknown[]) => Array.isArray(list)) {
      for (;;) {
        const last = published.get(uri(file));
        if (last && last.version === versions.get(file) && accepts(last.diagnostics)) return last.diagnostics;
        await new Promise<void>((wake) => waiting.push(wake));
      }
    },
    async stop() {
      waiting = [];
      await request("shutdown");
      await notify("exit");
      connection.dispose();
    },
  };
}
