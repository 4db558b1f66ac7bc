import { isUtf8 } from "node:buffer";
import type { Exit } from "./madxProcess";
import { UNPREFIXED_FATALS, UNPREFIXED_WARNINGS } from "./unprefixedMessages";

export interface Message {
  severity: "warning" | "error" | "fatal";
  text: string;
  /** For the messages that code must tell from others. */
  code?: "missed-target" | "crash";
}

const PREFIXES = String.raw`\+{6} (?:warning|WARNING|Error):|\+[=-]\+[=-]\+[=-] fatal:|\+\+\+ memory access outside|Fortran runtime error:`;
// Most lines of a long log start with a number, and need not be tried against every pattern.
const atLineStart = (patterns: string[]): string => `^ *(?![ \n])(?=\\D|6D)(?:${patterns.join("|")})`;
/** After it has said what is wrong, PTC prints this and waits for a number on stdin. */
export const PTC_PAUSE = /^ *ipause=mypause\(/m;

/** Finds the lines of a log that may hold a message. It needs the flag `m`. */
export const MESSAGE_SIGN = [
  PREFIXES,
  atLineStart([...UNPREFIXED_WARNINGS, ...UNPREFIXED_FATALS, String.raw`ipause=mypause\(`]),
].join("|");
export const NORMAL_END = "+          MAD-X finished normally         +";

const ANY_MESSAGE = new RegExp(MESSAGE_SIGN, "m");
// A comment mark or a quote before the prefix means that MAD-X echoes a line of the script.
const PREFIXED = new RegExp(`^[^!"'/]*?(${PREFIXES})(.*)`);
const UNPREFIXED_WARNING = new RegExp(atLineStart(UNPREFIXED_WARNINGS), "m");
const UNPREFIXED_FATAL = new RegExp(atLineStart(UNPREFIXED_FATALS));
const LONGEST_TEXT = 400;
const EXPLAINING_LINES = 3;

function tidy(output: string): string {
  const words = decodeLog(output)
    .replace(/[ \t\r\n]+/g, " ")
    .replace(/^ | $/g, "");
  return words.length > LONGEST_TEXT ? `${words.slice(0, LONGEST_TEXT)}…` : words;
}

function parseMessage(line: string): Message | undefined {
  const [, prefix, rest = ""] = PREFIXED.exec(line) ?? [];
  if (!prefix) return parseUnprefixed(line);
  const text = tidy(rest);
  if (/warning/i.test(prefix)) return { severity: "warning", text };
  if (prefix.includes("memory"))
    return { severity: "fatal", code: "crash", text: "MAD-X crashed: memory access outside its range" };
  if (!prefix.includes("Error")) return { severity: "fatal", text };
  // Such an error takes two lines, of which only the second says what is wrong.
  if (text.startsWith("seterrorflag : Errorcode")) return undefined;
  return { severity: "error", text: text.replace(/^seterrorflag : Description: /, "") };
}

function parseUnprefixed(line: string): Message | undefined {
  // An echoed statement, such as `error: marker;`, ends with a semicolon.
  if (/;\s*$/.test(line)) return undefined;
  const text = tidy(line).replace(/^(?:[+=]+|WARNING:) /, "");
  if (UNPREFIXED_WARNING.test(line)) return { severity: "warning", text };
  return UNPREFIXED_FATAL.test(line) ? { severity: "fatal", text } : undefined;
}

/** The last line that holds more than spaces. */
function lastLineOf(lines: string): string {
  const text = lines.trimEnd();
  return text.slice(text.lastIndexOf("\n") + 1);
}

/** Finds the messages of a log, also those that take several lines. */
export class MessageReader {
  private previousLine = "";
  /** The lines so far that explain a bare "fatal error". */
  private explanation: string[] | undefined;
  private ptcHasStopped = false;

  /** While true, `readLine` wants every line, and not only those that MESSAGE_SIGN finds. */
  get listening(): boolean {
    return this.explanation !== undefined;
  }

  /** When MAD-X ends with no message, this often says why. */
  get lastLine(): string {
    return tidy(this.previousLine);
  }

  /** Takes whole lines. */
  read(lines: string): Message[] {
    if (this.listening || ANY_MESSAGE.test(lines)) {
      return lines.split(/(?<=\n)/).flatMap((line) => this.readLine(line) ?? []);
    }
    this.skip(lines);
    return [];
  }

  /** Takes lines that hold no message. */
  skip(lines: string): void {
    this.previousLine = lastLineOf(lines) || this.previousLine;
  }

  readLine(line: string): Message | undefined {
    const message = this.messageEndingAt(line);
    this.skip(line);
    return message;
  }

  private messageEndingAt(line: string): Message | undefined {
    if (this.explanation) {
      if (this.explanation.push(line) < EXPLAINING_LINES) return undefined;
      const text = tidy(this.explanation.join(""));
      this.explanation = undefined;
      return { severity: "fatal", text };
    }
    if (PTC_PAUSE.test(line)) {
      this.ptcHasStopped = true;
      return { severity: "fatal", text: `PTC stopped: ${this.lastLine.replace(/^EXCEPTION occured: /, "")}` };
    }
    // PTC has found stdin at its end, which is not the cause.
    if (this.ptcHasStopped && line.startsWith("Fortran runtime error:")) return undefined;
    if (!/^\+=\+=\+= fatal: +\+-\+-\+- fatal error\s*$/.test(line)) return parseMessage(line);
    this.explanation = [];
    return undefined;
  }
}

export function messagesIn(log: string): Message[] {
  return new MessageReader().read(log);
}

/** Turns output, held as one character a byte, into text. */
export function decodeLog(output: string): string {
  if (!/[\x80-\xff]/.test(output)) return output;
  const bytes = Buffer.from(output, "latin1");
  return isUtf8(bytes) ? bytes.toString() : output;
}

/** What happened to a MAD-X that ended without its closing banner and without a fatal message. */
export function describeExit({ status, signal }: Exit, lastLine = ""): string {
  if (signal === "SIGKILL") return "MAD-X was killed (SIGKILL), perhaps because the memory was full";
  if (signal) return `MAD-X crashed (${signal})`;
  return `MAD-X ended early, with status ${status}${lastLine && `, after "${lastLine}"`}`;
}
