import { indirectMarker, OWN_LINE, plainMarker } from "../markers";
import type { Diversion } from "./diversion";
import type { Source } from "./source";
import { allSteps, headOf, macroName, type Block, type Step } from "./steps";

/** What a marker's number stands for. */
export interface MarkedStatements {
  source: Source;
  /** The statement about to run; or all those of a line that has no room for markers. */
  steps: Step[];
  /** The file or macro that holds it. */
  frame: Source | Block;
  /** "opens" for the first statement of its frame, and "closes" for the end of a macro. */
  edge?: "opens" | "closes";
  /** The next site is sure to be the one that MAD-X passes next. */
  fallsThrough: boolean;
}

export interface CopyPlan {
  /** Other text for some statements. */
  rewrites: Map<Step, string>;
  /** Absent if the copies are not to be traced. */
  diversion?: Diversion;
}

interface Scope {
  source: Source;
  frame: Source | Block;
  repeats: boolean;
  /** Those of the macros around. MAD-X replaces them wherever their letters occur, in our markers too. */
  parameters: string[];
  marked: boolean;
}

// MAD-X's buffers hold 20,000 characters of a line and 500,000 of a macro.
const [LONGEST_LINE, LONGEST_UNIT, MARKER_LENGTH] = [19_000, 400_000, 20];
const JUMP = /^(?:exec|call|return|stop|quit|exit|lmdif|jacobian|migrad|simplex|siman|endmatch)$/;

/** Writes the texts that MAD-X runs in place of the user's files. */
export class Copier {
  readonly sites: MarkedStatements[] = [];
  /** The macros into which no marker could go. */
  readonly unmarkedMacros = new Map<string, { source: Source; steps: Step[] }>();
  usesTicks = false;
  private parts: string[] = [];
  private position = 0;

  constructor(private readonly plan: CopyPlan) {}

  copy(source: Source, repeats: boolean): string {
    [this.parts, this.position] = [[], 0];
    const scope: Scope = { source, frame: source, repeats, parameters: [], marked: this.plan.diversion !== undefined };
    const firstSite = this.sites.length;
    for (const { start, end, steps } of source.units) {
      const [first] = steps;
      if (!first) continue;
      // On a line of its own, a marker leaves it to the statement to decide where MAD-X's reading ends.
      const site = this.mark(scope, start, first, first, OWN_LINE);
      const isCrowded = !first.run && !fits(source.text.slice(start, end));
      if (site && isCrowded) Object.assign(site, { steps, fallsThrough: false });
      this.copySteps(first.run?.steps ?? steps, isCrowded || first.run ? { ...scope, marked: false } : scope, 1);
    }
    if (this.sites[firstSite]) this.sites[firstSite].edge = "opens";
    return this.parts.join("") + source.text.slice(this.position);
  }

  /** A marker for statements that we add to the job. Their messages are placed at the end of its file. */
  markEnding(source: Source): string {
    if (!this.plan.diversion) return "";
    const end = source.text.trimEnd().length;
    const steps = [{ start: end, end, code: "" }];
    return `assign,echo=terminal;${plainMarker(this.sites.push({ source, steps, frame: source, fallsThrough: false }) - 1)}`;
  }

  private copySteps(steps: Step[], scope: Scope, firstToMark = 0): void {
    for (const [index, step] of steps.entries()) {
      if (index >= firstToMark) this.mark(scope, step.start, step, step);
      const rewrite = this.plan.rewrites.get(step);
      if (rewrite !== undefined) this.splice(scope, step.start, step.end, rewrite);
      else if (step.block) this.copyBlock(step, step.block, scope);
    }
  }

  private copyBlock(step: Step, block: Block, outer: Scope): void {
    const isMacro = block.keyword === "macro";
    const scope = { ...outer, repeats: outer.repeats || isMacro || block.keyword === "while" };
    if (isMacro) {
      Object.assign(scope, { frame: block, parameters: [...outer.parameters, ...block.parameters] });
      scope.marked &&= this.canMarkMacro(block, scope);
      if (!scope.marked) this.unmarkedMacros.set(macroName(step), { source: scope.source, steps: block.steps });
    }
    const firstSite = this.sites.length;
    this.copySteps(block.steps, scope);
    const [last, lastSite] = [block.steps.at(-1), this.sites.at(-1)];
    if (!last || !lastSite || !scope.marked) return;
    // What comes after a loop's body is its condition, and after a macro's whatever ran it.
    if (block.keyword === "while") this.mark(scope, last.end, step, block);
    else if (!isMacro) lastSite.fallsThrough = false;
    else [this.sites[firstSite]!.edge, this.mark(scope, last.end, step, block)!.edge] = ["opens", "closes"];
  }

  private canMarkMacro(block: Block, scope: Scope): boolean {
    const steps = [...allSteps(block.steps)];
    const points = [block, ...steps, ...steps.flatMap((step) => step.block ?? [])];
    const words = [
      ...new Set(points.map((point) => (this.isIndirect(scope, point) ? indirectMarker : plainMarker)(0))),
      ...steps.flatMap((step) => step.block?.keyword ?? []),
    ];
    const isReplaced = (name: string): boolean => /^\d+$/.test(name) || words.some((word) => word.includes(name));
    return !scope.parameters.some(isReplaced);
  }

  private isIndirect({ repeats, parameters }: Scope, point: Step | Block): boolean {
    return this.plan.diversion!.isPossibleAt(point, repeats) || parameters.some((name) => "show".includes(name));
  }

  private mark(
    scope: Scope,
    offset: number,
    step: Step,
    point: Step | Block,
    ending = "",
  ): MarkedStatements | undefined {
    if (!scope.marked) return undefined;
    const isIndirect = this.isIndirect(scope, point);
    this.usesTicks ||= isIndirect;
    this.splice(scope, offset, offset, (isIndirect ? indirectMarker : plainMarker)(this.sites.length) + ending);
    const fallsThrough =
      !step.block && !JUMP.test(headOf(step).head) && step !== scope.source.units.at(-1)?.steps.at(-1);
    const site = { source: scope.source, steps: [step], frame: scope.frame, fallsThrough };
    this.sites.push(site);
    return site;
  }

  private splice({ source }: Scope, from: number, to: number, text: string): void {
    this.parts.push(source.text.slice(this.position, from), text);
    this.position = to;
  }
}

/** Whether MAD-X can still read the text with a marker before each statement. */
function fits(text: string): boolean {
  if (text.length * MARKER_LENGTH < LONGEST_LINE) return true;
  const grown = (part: string): number => part.length + MARKER_LENGTH * part.split(/[;{]/).length;
  return grown(text) < LONGEST_UNIT && text.split("\n").every((line) => grown(line) < LONGEST_LINE);
}
