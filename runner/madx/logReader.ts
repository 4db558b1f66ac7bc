import { MARKER_TRACES, PROBE_TRACES, TICK } from "./markers";
import { MESSAGE_SIGN, MessageReader, NORMAL_END, type Message } from "./messages";
import { RunSummary, SUMMARY_SIGN } from "./runSummary";

export interface LogListener {
  /** MAD-X has passed a marker. Without a number, it is an indirect one, whose number may follow. */
  onMarker: (site?: number) => void;
  /** Returns text to put into the log behind the message's line. */
  onMessage: (message: Message) => string | void;
  /** Given only if the script holds probes. `onOutput` then gets the job's own output, in order with them. */
  onProbe?: (number: number, values: Map<number, number>) => void;
  onOutput?: (lines: string) => void;
}

export interface Tracing {
  /** Whether the script holds indirect markers; otherwise HELP's answer for an unknown word is to the user's own HELP. */
  ticks: boolean;
  /** Text of ours that the echo may show, and the user's text for it. */
  restore: (lines: string) => string;
}

const TRACES = new RegExp(MARKER_TRACES, "g");
const TRACES_WITH_PROBES = new RegExp(`${MARKER_TRACES}|${PROBE_TRACES}`, "g");
const NOTABLE = new RegExp(
  `${MESSAGE_SIGN}|${SUMMARY_SIGN}|^  Number of warnings: |^\\d+ in C and |^  ${NORMAL_END.replaceAll("+", "\\+")}`,
  "gm",
);

/** Reads a log as it comes, in constant memory, and gives it back as MAD-X prints it for the untraced script. */
export class LogReader {
  readonly summary = new RunSummary();
  readonly messages = new MessageReader();
  finishedNormally = false;
  private ownWarnings = 0;
  private echoedMarker = false;
  /** The start of a line, up to a marker in its middle. */
  private lineStart = "";
  /** While a probe runs: what it has printed. */
  private probed: Map<number, number> | undefined;

  constructor(
    private readonly listener: LogListener,
    private readonly tracing: Tracing,
  ) {}

  /** Takes whole lines. */
  read(lines: string): string {
    let clean = "";
    let position = 0;
    const { onProbe } = this.listener;
    const traced = onProbe !== undefined || lines.includes("~~") || (this.tracing.ticks && lines.includes(TICK.trim()));
    for (const trace of traced ? lines.matchAll(onProbe ? TRACES_WITH_PROBES : TRACES) : []) {
      const [text, plain, tick, indirect, ownLine, definition, probeLine, probeStart, index, value, probe] = trace;
      if (tick && !this.tracing.ticks) continue;
      clean += this.readClean(lines.slice(position, trace.index));
      position = trace.index + text.length;
      if (indirect) this.ownWarnings++;
      if (plain ?? indirect) this.listener.onMarker(Number(plain ?? indirect));
      else if (tick) this.listener.onMarker();
      else if (ownLine ?? definition ?? probeLine) this.echoedMarker = true;
      else if (probeStart) this.probed = new Map();
      else if (index) this.probed?.set(Number(index), Number(value));
      else if (probe) this.endProbe(Number(probe));
    }
    clean += this.readClean(lines.slice(position));
    // The input ends inside a line only at the end of the log, or if the line is enormous.
    if (!lines.endsWith("\n")) [clean, this.lineStart] = [clean + this.readLines(this.lineStart), ""];
    return clean;
  }

  private endProbe(number: number): void {
    this.listener.onProbe?.(number, this.probed ?? new Map<number, number>());
    this.probed = undefined;
  }

  /** A probe may read a row that is not there, and it sets its variables again and again. */
  private withoutMessagesOfProbe(text: string): string {
    return text.replace(/^\+{6} (?:(warning)|info):.*\n/gm, (_, warning) => {
      if (warning) this.ownWarnings++;
      return "";
    });
  }

  private readClean(given: string): string {
    const text = this.probed ? this.withoutMessagesOfProbe(given) : given;
    if (!text) return "";
    // The echo puts an empty line behind each line.
    const all = this.lineStart + (this.echoedMarker ? text.replace(/^\r?\n/, "") : text);
    this.echoedMarker = false;
    const end = all.lastIndexOf("\n") + 1;
    this.lineStart = all.slice(end);
    if (!this.probed) this.listener.onOutput?.(all.slice(0, end));
    return this.readLines(this.tracing.restore(all.slice(0, end)));
  }

  private readLines(lines: string): string {
    let result = "";
    let position = 0;
    while (position < lines.length) {
      NOTABLE.lastIndex = position;
      const found = this.summary.listening || this.messages.listening ? position : NOTABLE.exec(lines)?.index;
      if (found === undefined) break;
      const start = found === position ? position : lines.lastIndexOf("\n", found - 1) + 1;
      const end = lines.indexOf("\n", found) + 1 || lines.length;
      const skipped = lines.slice(position, start);
      this.messages.skip(skipped);
      result += skipped + this.readLine(lines.slice(start, end));
      position = end;
    }
    this.messages.skip(lines.slice(position));
    return result + lines.slice(position);
  }

  private readLine(line: string): string {
    const message = this.messages.readLine(line);
    if (message) {
      const transient = message.severity === "error" && this.summary.matching;
      return line + (this.listener.onMessage(transient ? { ...message, severity: "warning" } : message) ?? "");
    }
    if (line.includes(NORMAL_END)) this.finishedNormally = true;
    else if (/^(?: {2}Number of warnings: |\d+ in C and )/.test(line)) {
      const corrected = line.replace(/\d+/, (count) => String(Number(count) - this.ownWarnings));
      return corrected.startsWith("0 in C and 0 ") ? "" : corrected;
    } else this.summary.read(line);
    return line;
  }
}
