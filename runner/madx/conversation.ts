import { UserError } from "../../core/project/userError";
import { MadxProcess, type Exit, type ProcessOptions } from "./madxProcess";
import { END_OF_REPLY, END_OF_REQUEST, plainMarker, TICK } from "./markers";
import { decodeLog, describeExit, messagesIn, NORMAL_END, type Message } from "./messages";

export interface Reply {
  /** What MAD-X printed; of a very long output, its end. */
  output: string;
  messages: Message[];
}

/** MAD-X is gone, and its state with it. `reply` holds its last words. */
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

/** Pairs each text sent to MAD-X with what it prints in return. Requests may overlap, and are answered in order. */
export class Conversation {
  private process!: MadxProcess;
  private readonly requests: Request[] = [];
  private heldTicks = "";
  private failure: SessionEndedError | undefined;
  private closing: "stop" | "disposed" | undefined;
  /** Settles, with the reason, once MAD-X has ended. */
  ended!: Promise<SessionEndedError>;

  static async start(options: Omit<ProcessOptions, "onOutput" | "script">): Promise<Conversation> {
    const conversation = new Conversation();
    conversation.process = await MadxProcess.start({ ...options, onOutput: (lines) => conversation.receive(lines) });
    conversation.ended = conversation.process.ended.then((exit) => conversation.fail(exit));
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
      // The answer to the user's own HELP must not run into the end of the reply.
      this.process.write(`${text}\n${/help/i.test(text) ? `${SEPARATOR}\n` : ""}${END_OF_REQUEST}`);
    });
  }

  async close(): Promise<void> {
    this.closing ??= "disposed";
    await this.process.kill();
    await this.ended;
  }

  private receive(lines: string): Promise<unknown> | void {
    const parts = (this.heldTicks + lines.replaceAll("\r\n", "\n").replace(PROMPTS, "")).split(END_OF_REPLY);
    const open = parts.pop()!;
    for (const part of parts) {
      void this.collect(part);
      const request = this.requests.shift();
      request?.resolve({ output: request.output, messages: request.messages });
    }
    this.heldTicks = "";
    while (open.endsWith(this.heldTicks + TICK)) this.heldTicks += TICK;
    // After STOP the executable exits, but the bridge cannot tell and would wait for more.
    if (open.includes(`\n  ${NORMAL_END}\n`) || open.startsWith(`  ${NORMAL_END}\n`)) {
      this.closing ??= "stop";
      this.process.endInput();
    }
    return this.collect(open.slice(0, open.length - this.heldTicks.length));
  }

  private collect(lines: string): Promise<unknown> | void {
    const [request] = this.requests;
    if (!request || !lines) return;
    const text = decodeLog(lines).replace(OWN_LINES, "");
    request.output += text;
    if (request.output.length > 2 * MOST_OUTPUT) request.output = request.output.slice(-MOST_OUTPUT);
    for (const message of messagesIn(lines)) {
      if (request.messages.length < MOST_MESSAGES || message.severity === "fatal") request.messages.push(message);
    }
    return request.onOutput?.(text);
  }

  private fail(exit: Exit): SessionEndedError {
    const { output = "", messages = [] } = this.requests[0] ?? {};
    const fatal = messages.findLast(({ severity }) => severity === "fatal")?.text;
    const ending = this.closing ?? (fatal && !fatal.startsWith("MAD-X crashed") ? "fatal" : "crash");
    const lastLine = output.trimEnd().slice(-200).split("\n").at(-1)!.trim();
    const reason = {
      disposed: "The MAD-X session was stopped",
      stop: "MAD-X ended at a STOP, QUIT or EXIT",
      fatal: `MAD-X stopped with a fatal error: ${fatal}`,
      crash: fatal ?? describeExit(exit) + (lastLine && !exit.signal ? `, after "${lastLine}"` : ""),
    }[ending];
    this.failure = new SessionEndedError(`${reason}.`, ending, { output, messages });
    for (const request of this.requests.splice(0)) request.reject(this.failure);
    return this.failure;
  }
}
