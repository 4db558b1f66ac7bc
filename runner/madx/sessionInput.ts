// How a session's statements reach MAD-X. If it reads them from a stdin that is a pipe, MAD-X believes that a person is
// typing, and PLOT stops to ask questions. It does not if the same pipe is named as its input file.
import { createServer } from "node:net";
import { PassThrough, type Writable } from "node:stream";
import type { Engine } from "./findEngine";
import { newWindowsPipeName } from "./outputPipe";

export type InputKind = "stdin" | "stdinAsFile" | "windowsPipe";

const WINDOWS = process.platform === "win32";

/** Node gives a child a socket as stdin on Unix, and the bridge to cpymad reads stdin itself. */
export function firstInputKind({ kind }: Engine): InputKind {
  if (kind === "wrapper") return "stdinAsFile";
  return kind === "executable" && WINDOWS ? "windowsPipe" : "stdin";
}

/** What is left to try after MAD-X has shown its prompt or has read nothing. Its banner tells on which system it runs. */
export function nextInputKind(tried: InputKind, banner: string): InputKind | undefined {
  if (!banner.includes("bit, Windows)")) return tried === "stdin" ? "stdinAsFile" : undefined;
  return WINDOWS && tried !== "windowsPipe" ? "windowsPipe" : undefined;
}

/** A named pipe for MAD-X to open. What is written before it does is kept. */
export function openWindowsInput(): { path: string; stream: Writable } {
  const path = newWindowsPipeName();
  const stream = new PassThrough();
  const server = createServer((socket) => {
    server.close();
    stream.pipe(socket).on("error", () => socket.destroy());
    socket.resume().on("end", () => socket.destroy());
  });
  server.listen(path).unref();
  stream.on("close", () => server.close());
  return { path, stream };
}
