// The Debug Adapter Protocol, over a Stepper.
import {
  DebugSession,
  Event,
  Handles,
  InitializedEvent,
  OutputEvent,
  Source,
  StoppedEvent,
  TerminatedEvent,
} from "@vscode/debugadapter";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { basename, resolve } from "node:path";
import { checkInSteps, type Finding } from "../../core/checks";
import { opticsAnswers } from "../../core/lattice";
import { finish, interpretFile, placeOf, Site } from "../../core/model";
import { configFor, describeError, jobFor, UserError } from "../../core/project";
import { STEP_EVENT, type DebugStep, type LaunchAttributes } from "../../protocol";
import { lastRunOf } from "../../runner/madx";
import {
  callersOf,
  changeHits,
  evaluateTyped,
  findingHits,
  groupsAt,
  lineHits,
  stackOf,
  Stepper,
  type DebugVariable,
  type Hits,
  type Motion,
} from "../features";

const THREAD = 1;

export class MadxDebugSession extends DebugSession {
  private readonly lists = new Handles<() => DebugVariable[]>();
  private launched: Stepper | undefined;
  private stopsOnEntry: boolean | undefined;
  private findings: Finding[] | undefined;

  constructor() {
    super();
    this.setDebuggerLinesStartAt1(false);
    this.setDebuggerColumnsStartAt1(false);
  }

  private get stepper(): Stepper {
    if (!this.launched) throw new UserError("No job has been launched.");
    return this.launched;
  }

  protected override initializeRequest(response: Dap.InitializeResponse): void {
    this.answer(response, () => ({
      supportsConfigurationDoneRequest: true,
      supportsConditionalBreakpoints: true,
      supportsHitConditionalBreakpoints: true,
      supportsLogPoints: true,
      supportsDataBreakpoints: true,
      supportsEvaluateForHovers: true,
      supportsStepBack: true,
      exceptionBreakpointFilters: [
        { filter: "error", label: "Errors", default: true },
        { filter: "warning", label: "Warnings" },
      ],
    }));
  }

  protected override launchRequest(response: Dap.LaunchResponse, given: Dap.LaunchRequestArguments): void {
    const { program, cwd, stopOnEntry } = given as LaunchAttributes;
    this.answer(response, () => {
      if (typeof program !== "string") throw new UserError('The launch configuration needs "program": the job.');
      const path = resolve(cwd ?? "", program);
      const lastRun = lastRunOf(jobFor(path, cwd));
      this.launched = new Stepper(interpretFile(path, cwd, [...(lastRun ? [lastRun] : []), opticsAnswers]));
      this.stopsOnEntry = stopOnEntry;
    });
    // Breakpoints can be placed only in a job that is known.
    if (this.launched) this.sendEvent(new InitializedEvent());
  }

  protected override configurationDoneRequest(response: Dap.ConfigurationDoneResponse): void {
    this.answer(response, () => void this.stepper);
    // With nothing to stop at, the session would end before the user saw it.
    const stops = [...(this.launched?.hits ?? [])].some(([owner, lists]) => owner !== "findings" && lists.length);
    if (this.launched) this.move((this.stopsOnEntry ?? !stops) ? "in" : "continue", 1, "entry");
  }

  protected override setBreakPointsRequest(
    response: Dap.SetBreakpointsResponse,
    { source, breakpoints = [] }: Dap.SetBreakpointsArguments,
  ): void {
    const path = this.convertClientPathToDebugger(source.path ?? "");
    this.answer(response, () =>
      this.place(`lines of ${path}`, breakpoints, (each) => {
        const { line, hits } = lineHits(this.stepper, path, {
          ...each,
          line: this.convertClientLineToDebugger(each.line),
        });
        return { hits, line: this.convertDebuggerLineToClient(line) };
      }),
    );
  }

  protected override dataBreakpointInfoRequest(
    response: Dap.DataBreakpointInfoResponse,
    { variablesReference, name }: Dap.DataBreakpointInfoArguments,
  ): void {
    this.answer(response, () => {
      const listed =
        variablesReference &&
        this.lists
          .get(variablesReference)()
          .find((each) => each.name === name);
      const dataId = (variablesReference ? listed && listed.expression : name) || null;
      return { dataId, description: dataId ?? "Only a number can be watched.", accessTypes: ["write" as const] };
    });
  }

  protected override setDataBreakpointsRequest(
    response: Dap.SetDataBreakpointsResponse,
    { breakpoints }: Dap.SetDataBreakpointsArguments,
  ): void {
    this.answer(response, () =>
      this.place("values", breakpoints, (each) => ({ hits: changeHits(this.stepper, each.dataId, each) })),
    );
  }

  protected override setExceptionBreakPointsRequest(
    response: Dap.SetExceptionBreakpointsResponse,
    { filters }: Dap.SetExceptionBreakpointsArguments,
  ): void {
    this.answer(response, () => {
      const { stepper } = this;
      const { model } = stepper;
      if (filters.length) this.findings ??= finish(checkInSteps(model, configFor(model.job.file).rules));
      const wanted = this.findings?.filter(({ severity }) => filters.includes(severity)) ?? [];
      stepper.hits.set("findings", [findingHits(stepper, wanted)]);
      return undefined;
    });
  }

  protected override threadsRequest(response: Dap.ThreadsResponse): void {
    this.answer(response, () => ({ threads: [{ id: THREAD, name: "MAD-X" }] }));
  }

  protected override stackTraceRequest(
    response: Dap.StackTraceResponse,
    { startFrame = 0, levels }: Dap.StackTraceArguments,
  ): void {
    this.answer(response, () => {
      const frames = stackOf(this.stepper.model, this.stepper.site).map(({ name, site }, id) => {
        const { file, start } = placeOf(site);
        const { line, character } = file.positionAt(start);
        return {
          id: id + 1,
          name,
          source: new Source(basename(file.path), this.convertDebuggerPathToClient(file.path)),
          line: this.convertDebuggerLineToClient(line),
          column: this.convertDebuggerColumnToClient(character),
        };
      });
      return {
        stackFrames: frames.slice(startFrame, levels ? startFrame + levels : undefined),
        totalFrames: frames.length,
      };
    });
  }

  protected override scopesRequest(response: Dap.ScopesResponse, { frameId }: Dap.ScopesArguments): void {
    this.answer(response, () => ({
      scopes: groupsAt(this.stepper.model, this.siteOf(frameId)).map(({ name, isLarge, children }) => ({
        name,
        expensive: isLarge,
        variablesReference: this.lists.create(children),
      })),
    }));
  }

  protected override variablesRequest(response: Dap.VariablesResponse, given: Dap.VariablesArguments): void {
    this.answer(response, () => ({
      variables: this.lists
        .get(given.variablesReference, () => [])()
        .map((shown) => this.variableOf(shown)),
    }));
  }

  protected override evaluateRequest(response: Dap.EvaluateResponse, given: Dap.EvaluateArguments): void {
    this.answer(response, () => {
      const shown = evaluateTyped(this.stepper.model, this.siteOf(given.frameId), given.expression);
      return { result: shown.value, variablesReference: this.variableOf(shown).variablesReference };
    });
  }

  protected override continueRequest = this.moving("continue", 1);
  protected override nextRequest = this.moving("over", 1);
  protected override stepInRequest = this.moving("in", 1);
  protected override stepOutRequest = this.moving("out", 1);
  protected override stepBackRequest = this.moving("over", -1);
  protected override reverseContinueRequest = this.moving("continue", -1);

  private moving(motion: Motion, direction: 1 | -1): (response: Dap.Response) => void {
    return (response) => {
      this.answer(response, () => void this.stepper);
      if (this.launched) this.move(motion, direction, "step");
    };
  }

  private move(motion: Motion, direction: 1 | -1, otherReason: string): void {
    const { stepper } = this;
    const { hasEnded, hits } = stepper.move(motion, direction);
    this.lists.reset();
    for (const { text } of hits) if (text) this.sendEvent(new OutputEvent(`${text}\n`, "console"));
    if (hasEnded) return this.sendEvent(new TerminatedEvent());
    const { reason = otherReason, text } = hits.at(-1)?.reason ? hits.at(-1)! : {};
    const step: DebugStep = { job: stepper.model.job.file, statement: stepper.model.trace.indexOf(stepper.site) };
    this.sendEvent(new StoppedEvent(reason, THREAD, text));
    this.sendEvent(new Event(STEP_EVENT, step));
  }

  /** A caller's frame shows the job as it was just before its CALL or EXEC. */
  private siteOf(frameId = 1): Site {
    const { site } = this.stepper;
    return callersOf(site)[frameId - 2] ?? site;
  }

  private variableOf({ name, value, expression, children }: DebugVariable): Dap.Variable {
    return { name, value, evaluateName: expression, variablesReference: children ? this.lists.create(children) : 0 };
  }

  private place<T>(
    owner: string,
    wanted: readonly T[],
    find: (each: T) => { hits: Hits; line?: number },
  ): { breakpoints: Dap.Breakpoint[] } {
    const lists: Hits[] = [];
    this.stepper.hits.set(owner, lists);
    const breakpoints = wanted.map((each) => {
      try {
        const { hits, line } = find(each);
        lists.push(hits);
        return { verified: true, line };
      } catch (error) {
        return { verified: false, message: describeError(error) };
      }
    });
    return { breakpoints };
  }

  private answer<Response extends Dap.Response>(response: Response, body: () => Response["body"] | void): void {
    try {
      this.sendResponse({ ...response, body: body() });
    } catch (error) {
      this.sendResponse({ ...response, success: false, message: describeError(error) });
    }
  }
}

export function debugOverStdio(): void {
  new MadxDebugSession().start(process.stdin, process.stdout);
}
