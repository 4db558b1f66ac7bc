// A session's requests as a script, for a MAD-X on another computer, and their replies from its log.
import { TfsReader, type Table } from "../../grammars/tfs";
import { endingOf, outputText, type Reply } from "./conversation";
import type { Exit } from "./madxProcess";
import { END_OF_REPLY } from "./markers";
import { MessageReader, messagesIn, NORMAL_END } from "./messages";
import { missingTable, tableStatements, type TableSelection } from "./queries";
import { madxName, type UserError } from "../../core/project";

/** Prints a table into the log, which must be a pipe: MAD-X would empty a file. */
export function printTableStatements(name: string, selection?: TableSelection): string {
  const { before, after } = tableStatements(name, selection);
  // On one line, so that no echo follows the table.
  return `${before}write, table=${madxName(name)}, file="/dev/stdout"; ${after.replaceAll("\n", " ")}`;
}

/** The log of each request that MAD-X got through, and what it printed after the last of them. */
export function splitLog(log: Buffer): { replies: Buffer[]; rest: Buffer } {
  const replies: Buffer[] = [];
  let start = 0;
  for (let end; (end = log.indexOf(END_OF_REPLY, start)) >= 0; start = end + END_OF_REPLY.length)
    replies.push(log.subarray(start, end));
  return { replies, rest: log.subarray(start) };
}

export function replyIn(log: Buffer): Reply {
  const lines = log.toString("latin1");
  return { output: outputText(lines), messages: messagesIn(lines) };
}

/** Reads what `printTableStatements` printed. */
export function tableIn(log: Buffer, name: string): Table | UserError {
  const start = log.indexOf("@ NAME ");
  if (start < 0) return missingTable(name);
  const echo = log.lastIndexOf("\nhelp ~");
  const bytes = log.subarray(start, echo > start ? echo + 1 : undefined);
  const reader = new TfsReader(bytes.length);
  reader.push(bytes);
  return reader.finish().table;
}

/** Why MAD-X ended after printing `log`, in the words of a live session. */
export function describeEnding(log: Buffer, exit: Exit): string {
  const reader = new MessageReader();
  const lines = log.toString("latin1");
  const reply = { output: lines, messages: reader.read(lines) };
  return endingOf(reply, exit, reader.lastLine, lines.includes(NORMAL_END) ? "stop" : undefined).message;
}
