import { basename } from "node:path";
import { EventEmitter, type Pseudoterminal } from "vscode";
import {
  describeEngine,
  describePlace,
  describeVerdict,
  foldAlike,
  hasMissedTargets,
  type Engine,
} from "../../runner/madx";
import { describeError } from "../../core/project";
import { confirm } from "../notifications";
import { engineFailureOf } from "./engineHost";
import { performRun, type FinishedRun, type RunRequest } from "./runs";
import { withShortPlaces } from "./terminalLinks";
import { highlighted, styled, withTerminalLineEnds } from "./terminalText";

const CTRL_C = "\x03";
const CLEAR = "\x1b[2J\x1b[3J\x1b[H";
const MOST_PROBLEMS_SHOWN = 20;

/** Shows runs, one after the other. Closing it, or Ctrl+C, stops the one under way. */
export class RunTerminal implements Pseudoterminal {
  private readonly written = new EventEmitter<string>();
  private readonly closed = new EventEmitter<number>();
  readonly onDidWrite = this.written.event;
  readonly onDidClose = this.closed.event;
  private controller = new AbortController();
  private markOpen!: () => void;
  // What is written before the terminal opens is lost.
  private readonly opened = new Promise<void>((resolve) => (this.markOpen = resolve));

  open(): void {
    this.markOpen();
  }

  close(): void {
    this.stop();
  }

  handleInput(data: string): void {
    if (data.includes(CTRL_C)) this.stop();
  }

  stop(): void {
    this.controller.abort();
  }

  /** Ends a task. */
  exit(status: number): void {
    void this.opened.then(() => this.closed.fire(status));
  }

  clear(): void {
    this.write(CLEAR);
  }

  write(text: string): void {
    void this.opened.then(() => this.written.fire(withTerminalLineEnds(text)));
  }

  /** Rejects if the run could not be started. */
  async run(engine: Engine, request: RunRequest): Promise<FinishedRun> {
    this.controller = new AbortController();
    const values = Object.entries(request.job.set ?? {}).map(([name, value]) => `, ${name} = ${value}`);
    this.write(
      styled("dim", `Running ${basename(request.job.file)} with ${describeEngine(engine)}${values.join("")}\n`),
    );
    try {
      const run = await performRun(engine, request, this.controller, (text) =>
        this.write(highlighted(withShortPlaces(text))),
      );
      this.write(withShortPlaces(report(run)));
      return run;
    } catch (error) {
      this.write(styled("red", `${describeError(error)}\n`));
      if (engineFailureOf(error).overwritesScript && (await confirm(describeError(error), "Run Anyway")))
        return this.run(engine, { ...request, job: { ...request.job, force: true } });
      throw error;
    }
  }
}

/** The log may have scrolled by, so the problems are listed again: the worst last, next to the verdict. */
function report({ result }: FinishedRun): string {
  const ordered = foldAlike(result.problems).toSorted(
    (a, b) => Number(a.problem.severity !== "warning") - Number(b.problem.severity !== "warning"),
  );
  const lines = ordered.slice(-MOST_PROBLEMS_SHOWN).map(({ problem, text }) => {
    const label = problem.severity === "warning" ? styled("yellow", "warning") : styled("red", "error");
    return `${describePlace(problem.place)}: ${label}: ${text}`;
  });
  if (ordered.length > lines.length) lines.unshift(`${ordered.length - lines.length} more are in the Problems panel.`);
  const colourOfSuccess = hasMissedTargets(result) ? "yellow" : "green";
  const verdict = styled(result.verdict === "succeeded" ? colourOfSuccess : "red", describeVerdict(result));
  return `\n${[...lines, verdict].join("\n")}\n`;
}
