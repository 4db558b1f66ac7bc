import { UserError } from "../../core/project";
import { MadxProcess, type Exit, type ProcessOptions } from "./madxProcess";
import { END_OF_REPLY, END_OF_REQUEST, plainMarker, TICK } from "./markers";
import { decodeLog, describeExit, MessageReader, NORMAL_END, PTC_PAUSE, type Message } from "./messages";
import { firstInputKind, nextInputKind, type InputKind } from "./sessionInput";

export interface Reply {
  /** What MAD-X printed; of a very long output, its end. */
  output: string;
  messages: Message[];
}

/** MAD-X is gone, and its state with it. `reply` holds its last output. */
export class SessionEndedError extends UserError {
  constructor(
    message: string,
    readonly ending: "fatal" | "crash" | "stop" | "disposed",
    readonly reply: Reply,
  ) {
    super(message);
  }
}

/** Gets the output as it comes. A promise holds MAD-X back. */
export type OutputListener = (text: string) => Promise<unknown> | void;

interface Request extends Reply {
  onOutput?: OutputListener;
  resolve: (reply: Reply) => void;
  reject: (error: Error) => void;
}

const MOST_OUTPUT = 16 * 2 ** 20;
const MOST_MESSAGES = 1000;
const SEPARATOR = plainMarker(0);
const PROMPTS = /^(?:X:> )+/gm;
const OWN_LINES = new RegExp(String.raw`(?:${END_OF_REQUEST}|${SEPARATOR}\n)\n?|~~0 not found\n`, "g");

const PLOT_QUESTION = /^ Do you want to (?:plot on your terminal|write a \.ps file)/m;
const PLOT_ASKS =
  "PLOT asks questions here, because the command that starts MAD-X does not pass its arguments on to MAD-X";

/** For each way to start MAD-X, the input that has worked. */
const knownInputs = new Map<string, InputKind>();

/** Pairs each text sent to MAD-X with what it prints in return. Requests may overlap, and are answered in order. */
export class Conversation {
  private process!: MadxProcess;
  private readonly requests: Request[] = [];
  private readonly messageReader = new MessageReader();
  private heldTicks = "";
  private showsPrompts = false;
  private failure: SessionEndedError | undefined;
  private closing: "stop" | "disposed" | undefined;
  /** Settles, with the reason, once MAD-X has ended. */
  ended!: Promise<SessionEndedError>;

  /** Returns once MAD-X has answered, with its echo off. Aborting `signal` ends MAD-X, then or later. */
  static async start(
    options: Pick<ProcessOptions, "engine" | "cwd" | "env">,
    signal?: AbortSignal,
    input = knownInputs.get(JSON.stringify(options.engine)) ?? firstInputKind(options.engine),
  ): Promise<Conversation> {
    const conversation = new Conversation();
    const onOutput = (lines: string): Promise<unknown> | void => conversation.receive(lines);
    conversation.process = await MadxProcess.start({ ...options, input, onOutput });
    conversation.ended = conversation.process.ended.then((exit) => conversation.fail(exit));
    const onAbort = (): void => void conversation.close();
    if (signal?.aborted) onAbort();
    signal?.addEventListener("abort", onAbort);
    void conversation.ended.then(() => signal?.removeEventListener("abort", onAbort));

    let better: InputKind | undefined;
    try {
      const { output } = await conversation.ask("option, -echo;");
      if (conversation.showsPrompts) better = nextInputKind(input, output);
    } catch (error) {
      // MAD-X has found its input empty.
      if (error instanceof SessionEndedError && error.ending === "stop")
        better = nextInputKind(input, error.reply.output);
      if (!better) throw error;
    }
    if (better) {
      await conversation.close();
      return Conversation.start(options, signal, better);
    }
    knownInputs.set(JSON.stringify(options.engine), input);
    return conversation;
  }

  get pid(): number {
    return this.process.pid;
  }

  /** `text` must not end inside a statement, or the reply never comes. */
  ask(text: string, onOutput?: OutputListener): Promise<Reply> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      this.requests.push({ output: "", messages: [], onOutput, resolve, reject });
      this.process.write(requestText(text));
    });
  }

  async close(): Promise<void> {
    this.closing ??= "disposed";
    await this.process.kill();
    await this.ended;
  }

  private receive(lines: string): Promise<unknown> | void {
    this.showsPrompts ||= lines.includes("X:> ");
    const text = this.heldTicks + lines.replaceAll("\r\n", "\n").replace(PROMPTS, "");
    // The bridge to cpymad cannot tell that MAD-X has met a STOP. It ends the reply as usual, and waits for more.
    if (this.closing === "stop") return this.collect(text.replaceAll(TICK, ""));
    const stop = `\n${text}`.indexOf(`\n  ${NORMAL_END}\n`);
    const parts = (stop < 0 ? text : text.slice(0, stop)).split(END_OF_REPLY);
    const open = parts.pop()! + (stop < 0 ? "" : text.slice(stop).replaceAll(TICK, ""));
    for (const part of parts) {
      void this.collect(part);
      const request = this.requests.shift();
      request?.resolve({ output: request.output, messages: request.messages });
    }
    this.heldTicks = "";
    while (open.endsWith(this.heldTicks + TICK)) this.heldTicks += TICK;
    if (stop >= 0) this.closing ??= "stop";
    // PTC and PLOT would wait for an answer that never comes.
    if (stop >= 0 || PTC_PAUSE.test(open) || PLOT_QUESTION.test(open)) this.process.endInput();
    return this.collect(open.slice(0, open.length - this.heldTicks.length));
  }

  private collect(lines: string): Promise<unknown> | void {
    const [request] = this.requests;
    if (!request || !lines) return;
    const text = outputText(lines);
    request.output += text;
    if (request.output.length > 2 * MOST_OUTPUT) request.output = request.output.slice(-MOST_OUTPUT);
    for (const message of this.messageReader.read(lines)) {
      if (request.messages.length < MOST_MESSAGES || message.severity === "fatal") request.messages.push(message);
    }
    if (this.showsPrompts && PLOT_QUESTION.test(lines)) request.messages.push({ severity: "fatal", text: PLOT_ASKS });
    return request.onOutput?.(text);
  }

  private fail(exit: Exit): SessionEndedError {
    const { output = "", messages = [] } = this.requests[0] ?? {};
    this.failure = endingOf({ output, messages }, exit, this.messageReader.lastLine, this.closing);
    for (const request of this.requests.splice(0)) request.reject(this.failure);
    return this.failure;
  }
}

/** MAD-X answers it with its output, and then END_OF_REPLY. */
export function requestText(statements: string): string {
  // The answer to the user's own HELP must not run into the end of the reply.
  return `${statements}\n${/help/i.test(statements) ? `${SEPARATOR}\n` : ""}${END_OF_REQUEST}`;
}

/** Takes one character a byte. */
export function outputText(lines: string): string {
  return decodeLog(lines).replace(OWN_LINES, "");
}

/** Why MAD-X has ended in the middle of `reply`. */
export function endingOf(reply: Reply, exit: Exit, lastLine: string, closing?: "stop" | "disposed"): SessionEndedError {
  const fatal = reply.messages.findLast(({ severity }) => severity === "fatal");
  const ending = closing ?? (fatal && fatal.code !== "crash" ? "fatal" : "crash");
  const reason = {
    disposed: "The MAD-X session was stopped",
    stop: "MAD-X ended at a STOP, QUIT or EXIT",
    fatal: `MAD-X stopped with a fatal error: ${fatal?.text}`,
    crash: fatal?.text ?? describeExit(exit, reply.output && lastLine),
  }[ending];
  return new SessionEndedError(`${reason}.`, ending, reply);
}
