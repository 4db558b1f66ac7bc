import { isUtf8 } from "node:buffer";
import type { Exit } from "./madxProcess";

export interface Message {
  severity: "warning" | "error" | "fatal";
  text: string;
}

/** Finds the lines of a log that may hold a message. */
export const MESSAGE_SIGN = String.raw`\+{6} (?:warning|WARNING|Error):|\+[=-]\+[=-]\+[=-] fatal:|\+\+\+ memory access outside|Fortran runtime error:`;
export const NORMAL_END = "+          MAD-X finished normally         +";

// A comment mark or a quote before the sign means that MAD-X echoes a line of the script.
const MESSAGE = new RegExp(`^[^!"'/]*?(${MESSAGE_SIGN})(.*)`);
const LONGEST_TEXT = 400;

/** The message on one line of the log, if any. */
export function parseMessage(line: string): Message | undefined {
  const [, sign, rest = ""] = MESSAGE.exec(line) ?? [];
  if (!sign) return undefined;
  const words = decodeLog(rest)
    .replace(/[ \t]+/g, " ")
    .replace(/^ | $/g, "");
  const text = words.length > LONGEST_TEXT ? `${words.slice(0, LONGEST_TEXT)}…` : words;
  if (/warning/i.test(sign)) return { severity: "warning", text };
  if (sign.includes("memory")) return { severity: "fatal", text: "MAD-X crashed: memory access outside its range" };
  if (!sign.includes("Error")) return { severity: "fatal", text };
  // Such an error takes two lines, of which only the second says what is wrong.
  if (text.startsWith("seterrorflag : Errorcode")) return undefined;
  return { severity: "error", text: text.replace(/^seterrorflag : Description: /, "") };
}

export function messagesIn(log: string): Message[] {
  if (!new RegExp(MESSAGE_SIGN).test(log)) return [];
  return log.split("\n").flatMap((line) => parseMessage(line) ?? []);
}

/** Turns output, held as one character a byte, into text. */
export function decodeLog(output: string): string {
  if (!/[\x80-\xff]/.test(output)) return output;
  const bytes = Buffer.from(output, "latin1");
  return isUtf8(bytes) ? bytes.toString() : output;
}

/** What happened to a MAD-X that ended without its closing banner and without a fatal message. */
export function describeExit({ status, signal }: Exit): string {
  if (signal === "SIGKILL") return "MAD-X was killed (SIGKILL), perhaps for want of memory";
  if (signal) return `MAD-X crashed (${signal})`;
  return `MAD-X ended early, with status ${status}`;
}
