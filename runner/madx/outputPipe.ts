// MAD-X prints warnings to stdout and errors to stderr. Only one pipe for both keeps their order, and Node has no
// nameless pipe to offer.
import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { closeSync, constants, mkdtempSync, openSync, rmSync } from "node:fs";
import { connect, createServer, Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { findProgram } from "./programs";

export interface OutputPipe {
  /** To give to the child, and then to close. */
  writeEnd: number | Socket;
  closeWriteEnd: () => void;
  readEnd: Socket;
}

export const newWindowsPipeName = (): string => `\\\\.\\pipe\\madxw-${randomUUID()}`;

export function openOutputPipe(): Promise<OutputPipe> {
  if (process.platform === "win32") return openWindowsPipe();
  // On macOS a long write into a FIFO can block for good. On Linux a job cannot open /dev/stdout if that is a socket.
  return process.platform === "linux" ? openFifo() : openSocket();
}

async function openFifo(): Promise<OutputPipe> {
  const path = join(tmpdir(), `madxw-${randomUUID()}`);
  const mkfifo = findProgram("mkfifo", { PATH: `/usr/bin:/bin:${process.env.PATH}` }) ?? "mkfifo";
  await promisify(execFile)(mkfifo, ["-m", "600", path]);
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const writeEnd = openSync(path, constants.O_WRONLY);
  rmSync(path);
  const readEnd = new Socket({ fd, readable: true, writable: false });
  return { writeEnd, closeWriteEnd: () => closeSync(writeEnd), readEnd };
}

async function openSocket(): Promise<OutputPipe> {
  // The path of a socket is limited to about 100 bytes, which the user's temporary folder may exceed.
  const folder = mkdtempSync("/tmp/madxw-");
  try {
    const [writeEnd, readEnd] = await connectAt(join(folder, "output"), (path) => connect(path));
    return { writeEnd, closeWriteEnd: () => writeEnd.destroy(), readEnd };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function openWindowsPipe(): Promise<OutputPipe> {
  const [writeEnd, readEnd] = await connectAt(newWindowsPipeName(), (path) => openSync(path, constants.O_WRONLY));
  return { writeEnd, closeWriteEnd: () => closeSync(writeEnd), readEnd };
}

async function connectAt<End>(path: string, open: (path: string) => End): Promise<[End, Socket]> {
  const server = createServer().listen(path);
  try {
    await once(server, "listening");
    const connection = once(server, "connection");
    const writeEnd = open(path);
    const [readEnd] = (await connection) as [Socket];
    return [writeEnd, readEnd];
  } finally {
    server.close();
  }
}
