// MAD-X prints warnings to stdout and errors to stderr. Only one pipe for both keeps their order, and Node has no
// nameless pipe to offer.
import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { constants, openSync, rmSync } from "node:fs";
import { createServer, Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { findProgram } from "./findEngine";

export interface OutputPipe {
  /** The descriptor to give to the child, and then to close. */
  writeEnd: number;
  readEnd: Socket;
}

export function openOutputPipe(): Promise<OutputPipe> {
  const name = `madxw-${randomUUID()}`;
  return process.platform === "win32" ? openNamedPipe(`\\\\.\\pipe\\${name}`) : openFifo(join(tmpdir(), name));
}

async function openFifo(path: string): Promise<OutputPipe> {
  const mkfifo = findProgram("mkfifo", { PATH: `/usr/bin:/bin:${process.env.PATH}` }) ?? "mkfifo";
  await promisify(execFile)(mkfifo, ["-m", "600", path]);
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const writeEnd = openSync(path, constants.O_WRONLY);
  rmSync(path);
  return { writeEnd, readEnd: new Socket({ fd, readable: true, writable: false }) };
}

async function openNamedPipe(path: string): Promise<OutputPipe> {
  const server = createServer().listen(path);
  await once(server, "listening");
  const connection = once(server, "connection");
  const writeEnd = openSync(path, constants.O_WRONLY);
  const [readEnd] = (await connection) as [Socket];
  server.close();
  return { writeEnd, readEnd };
}
