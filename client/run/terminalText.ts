import { MESSAGE_SIGN, messagesIn } from "../../runner/madx";

const COLOURS = { red: 31, green: 32, yellow: 33, blue: 34, dim: 2, bold: 1 };
const MESSAGE_LINE = new RegExp(`^ ?(?:${MESSAGE_SIGN}).*`, "gm");

export function styled(style: keyof typeof COLOURS, text: string): string {
  return `\x1b[${COLOURS[style]}m${text}\x1b[0m`;
}

/** MAD-X's output with its messages in colour. Fortran pads them with spaces, which would wrap. */
export function highlighted(output: string): string {
  return output.replace(MESSAGE_LINE, (line) =>
    styled(messagesIn(line)[0]?.severity === "warning" ? "yellow" : "red", line.trimEnd()),
  );
}

export function withTerminalLineEnds(text: string): string {
  return text.replace(/\r?\n/g, "\r\n");
}
