import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { statSync } from "node:fs";
import type { Socket } from "node:net";
import type { Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { describeError, UserError } from "../../core/project";
import { cleanUpAtExit } from "./cleanUp";
import type { Engine } from "./findEngine";
import { openOutputPipe } from "./outputPipe";
import { killGroup, signalGroup } from "./processGroup";
import { launchOf } from "./programs";
import { openWindowsInput, type InputKind } from "./sessionInput";

export interface Exit {
  status: number | null;
  signal: NodeJS.Signals | null;
}

export interface ProcessOptions {
  engine: Engine;
  cwd: string;
  /** Without a script, MAD-X reads what `write` gives it. */
  script?: string;
  /** How it reads that. By default from stdin. */
  input?: InputKind;
  env?: NodeJS.ProcessEnv;
  /** Whole lines, one character a byte, so that any encoding survives. A promise holds the output back. */
  onOutput: (lines: string) => Promise<unknown> | void;
}

const LONGEST_LINE = 2 ** 20;
const DRAIN_MS = 100;
const WRAPPER_GRACE_MS = 1000;

/** One MAD-X, with its stdout and stderr in one stream. */
export class MadxProcess {
  /** Settles when MAD-X has ended and all its output has been delivered. */
  readonly ended: Promise<Exit>;
  private partialLine = "";
  private readonly killNow: (perform?: boolean) => void;

  static async start(options: ProcessOptions): Promise<MadxProcess> {
    const { engine, cwd, script } = options;
    if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) {
      throw new UserError(`Cannot run in ${cwd}: no such folder.`);
    }
    const { readEnd, writeEnd, closeWriteEnd } = await openOutputPipe();
    const windowsInput = options.input === "windowsPipe" ? openWindowsInput() : undefined;
    try {
      const inputFile = options.input === "stdinAsFile" ? "/dev/stdin" : (script ?? windowsInput?.path);
      const words = [
        ...engine.args.map((arg) => arg.replaceAll("${cwd}", () => cwd)),
        ...(inputFile ? [inputFile] : []),
      ];
      const env = { ...process.env, GFORTRAN_UNBUFFERED_PRECONNECTED: "y", ...options.env };
      const { file, args, ...launch } = launchOf(engine.program, words, env);
      const child = spawn(file, args, {
        ...launch,
        cwd,
        stdio: [script || windowsInput ? "ignore" : "pipe", writeEnd, writeEnd],
        detached: process.platform !== "win32",
        windowsHide: true,
      });
      if (child.pid === undefined) throw (await once(child, "error"))[0];
      return new MadxProcess(child, child.pid, windowsInput?.stream ?? child.stdin, readEnd, options);
    } catch (error) {
      readEnd.destroy();
      windowsInput?.stream.destroy();
      throw new UserError(`Cannot start ${engine.program}: ${describeError(error)}.`, { cause: error });
    } finally {
      closeWriteEnd();
    }
  }

  private constructor(
    private readonly child: ChildProcess,
    readonly pid: number,
    private readonly input: Writable | null,
    private readonly output: Socket,
    private readonly options: ProcessOptions,
  ) {
    this.killNow = cleanUpAtExit(() => killGroup(pid));
    // A write to a MAD-X that has died fails; `ended` tells why.
    input?.on("error", () => undefined);
    output.on("error", () => output.destroy());
    output.on("data", (bytes: Buffer) => this.receive(bytes.toString("latin1")));
    this.ended = this.awaitEnd();
  }

  write(text: string): void {
    this.input?.write(text);
  }

  endInput(): void {
    this.input?.end();
  }

  /** Ends MAD-X and whatever its SYSTEM statements started. */
  async kill(): Promise<void> {
    // Behind a wrapper, MAD-X may be out of reach of signals. A session still ends with its input.
    this.endInput();
    // A container's client must live long enough to pass the request on.
    if (this.options.engine.kind === "wrapper" && signalGroup(this.pid, "SIGTERM")) {
      await Promise.race([this.ended, sleep(WRAPPER_GRACE_MS, undefined, { ref: false })]);
    }
    this.killNow();
    await this.ended;
  }

  /** Lets what SYSTEM left in the background outlive this process. */
  release(): void {
    this.killNow(false);
  }

  private receive(text: string): void {
    const all = this.partialLine + text;
    const end = all.length > LONGEST_LINE ? all.length : all.lastIndexOf("\n") + 1;
    this.partialLine = all.slice(end);
    const busy = end ? this.options.onOutput(all.slice(0, end)) : undefined;
    if (!busy) return;
    this.output.pause();
    void busy.finally(() => this.output.resume());
  }

  private async awaitEnd(): Promise<Exit> {
    const closed = new Promise((resolve) => this.output.once("close", resolve));
    const [status, signal] = (await once(this.child, "exit")) as [Exit["status"], Exit["signal"]];
    // A program that SYSTEM left in the background keeps the pipe open; what is in the pipe is read in two turns.
    for (let turns = 0; turns < 2 && !this.output.closed; turns += this.output.isPaused() ? 0 : 1) {
      await Promise.race([closed, sleep(DRAIN_MS, undefined, { ref: false })]);
    }
    this.output.destroy();
    this.input?.destroy();
    if (this.partialLine) await this.options.onOutput(this.partialLine);
    if (!signalGroup(this.pid, 0)) this.release();
    return { status, signal };
  }
}
