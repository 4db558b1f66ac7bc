// MAD-X never says where it is. These statements make it say so, and touch no variable, option or error flag.

/** HELP's answer for an unknown word. It goes to stdout whatever OPTION and ASSIGN have said. */
export const TICK = "no help for this command - try help; (no arguments)\n";
export const END_OF_REQUEST = "help ~ ~ ~ ~ ~ ~ ~ ~;\n";
export const END_OF_REPLY = TICK.repeat(8);

/** SHOW answers "~~12 not found", but into the user's file while ASSIGN diverts the output. */
export const plainMarker = (site: number): string => `show,~~${site};`;
/** A tick, and a warning that carries the number unless `option, -warn` hides it. */
export const indirectMarker = (site: number): string => `help,~~;~~${site};`;
/** Ends a line that holds only a marker, so that the whole line can be taken out of the echo. */
export const OWN_LINE = "!~~\n";

/** What markers leave in a log. The groups: a plain marker's number, a tick, an indirect number, an echoed line's end. */
export const MARKER_TRACES =
  String.raw`~~(\d+) not found\r?\n|(no help for this command - try help; \(no arguments\)\r?\n)` +
  String.raw`|\+{6} warning: statement not recognised: ~~(\d+)\r?\n|(?:show,|help,~~;)~~\d+;(!~~\r?\n)?`;

/** The start of the names of the probes' macros and variables. It has no letter that `exec` does not have. */
export const PROBE = "cxe.";
/** Starts each line of those macros. */
export const PROBE_DEFINITION = "/*~~*/";
/** The starts of the lines that a probe prints. */
export const PROBE_OUTPUT = { start: "~~[", value: "~~=", end: "~~]" };

/** What probes leave in a log. The groups: an echoed line's end, twice; the output's start; a value's index and number; the probe's number. */
export const PROBE_TRACES =
  String.raw`(\/\*~~\*\/.*\n)|exec,cxe\.0;.*?exec,cxe\.\d+;(!~~\r?\n)?` +
  String.raw`|(~~\[\r?\n)|~~=(\d+) (\S+)\r?\n|~~\](\d+)\r?\n`;
