import type { ProblemCode, Span } from "../../../grammars/madx";
import { JOB_ENDINGS } from "../../../core/catalog";
import { indirectMarker, OWN_LINE, plainMarker } from "../markers";
import type { Probes } from "../recording/probes";
import type { Diversion, Point } from "./diversion";
import type { Rewriter } from "./rewriter";
import { commandOf, headerOf, withChildren, type Source, type SourceStatement, type SourceUnit } from "./source";

/** What a marker's number stands for: the statement that is about to run. */
export interface Marked extends Span {
  source: Source;
  statement?: SourceStatement;
  /** Set if all statements of these lines share the marker. */
  unit?: SourceUnit;
  /** The file or macro that holds it. */
  frame: object;
  /** "opens" for the first statement of its frame, and "closes" for the end of a macro. */
  edge?: "opens" | "closes";
  /** The marker with the next number is sure to be the one that MAD-X passes next. */
  fallsThrough: boolean;
}

interface Scope {
  source: Source;
  frame: object;
  repeats: boolean;
  /** Those of the macros around. MAD-X replaces them wherever their letters occur, in our markers too. */
  parameters: string[];
  takesMarkers: boolean;
}

// MAD-X's buffers hold 20,000 characters of a line and 500,000 of a macro.
const [LONGEST_LINE, LONGEST_UNIT, MARKER_LENGTH] = [19_000, 400_000, 20];
const JUMPS = new Set([...JOB_ENDINGS, ..."call return lmdif jacobian migrad simplex siman endmatch".split(" ")]);
/** After these mistakes MAD-X divides the text in another way than the syntax tree, which shows what was meant. */
const MISREADINGS: ProblemCode[] = ["unclosed-string", "unclosed-comment", "unseen-comment", "unbalanced-brace"];

/** Puts a numbered marker before each statement, so that the log tells which one is running. */
export class Markers {
  readonly marked: Marked[] = [];
  /** The statements of the macros into which no marker could go. */
  readonly unmarkedMacros = new Map<string, SourceStatement[]>();
  usesTicks = false;

  constructor(
    private readonly rewriter: Rewriter,
    private readonly diversion: Diversion,
    private readonly probes?: Probes,
  ) {}

  markFile(source: Source, repeats: boolean): void {
    const scope: Scope = { source, frame: source, repeats, parameters: [], takesMarkers: true };
    const firstNumber = this.marked.length;
    let previous: SourceUnit | undefined;
    for (const unit of source.units) {
      const isJoined = previous && hasBangInCondition(previous);
      previous = unit;
      if (isJoined || !(unit.isSkipped || unit.statements.length)) continue;
      const statements = unit.isSkipped ? [] : unit.statements;
      const [first] = asMadxDivides(statements);
      // On a line of its own, a marker leaves it to the statement to decide where MAD-X's reading ends.
      const marked = this.mark(scope, unit.start, first?.[0]!.node ?? unit, first ?? [], OWN_LINE)!;
      const isShared = unit.isSkipped || isMisread(unit) || !fits(source.text.slice(unit.start, unit.end));
      if (unit.isSkipped) Object.assign(marked, { unit, start: unit.start, end: unit.start });
      else if (isShared) Object.assign(marked, { unit, fallsThrough: false });
      this.markStatements(statements, { ...scope, takesMarkers: !isShared }, 1);
    }
    if (this.marked.length === firstNumber) return;
    this.marked[firstNumber]!.edge = "opens";
    this.marked.at(-1)!.fallsThrough = false;
  }

  /** A marker for statements that we add to the job. Their messages are placed at the end of its file. */
  markerAtEnd(source: Source): string {
    const end = source.text.trimEnd().length;
    const number = this.marked.push({ source, start: end, end, frame: source, fallsThrough: false }) - 1;
    return `assign,echo=terminal;${plainMarker(number)}`;
  }

  /** Returns where the last statement that MAD-X executes ends. */
  private markStatements(statements: SourceStatement[], scope: Scope, firstToMark = 0): number | undefined {
    // MAD-X drops text that lacks its `;` at the end of a block.
    const groups = asMadxDivides(statements).filter((group) => isEnded(group.at(-1)!));
    for (const [index, group] of groups.entries()) {
      const first = group[0]!;
      if (index >= firstToMark) this.mark(scope, first.start, first.node, group);
      // What a probe prints must not go into the file of an ASSIGN.
      if (scope.takesMarkers && group.length === 1 && !this.diversion.isPossibleAt(first.node, scope.repeats))
        this.probes?.add(first, this.marked.length - 1, scope.parameters, index < firstToMark);
      for (const statement of group) this.markBlock(statement, scope);
    }
    return groups.at(-1)?.at(-1)!.end;
  }

  private markBlock(statement: SourceStatement, outer: Scope): void {
    const { node, children } = statement;
    if (!("body" in node)) return;
    const scope = { ...outer, repeats: outer.repeats || node.kind === "macro" || node.kind === "while" };
    if (node.kind === "macro") {
      Object.assign(scope, {
        frame: node,
        parameters: [...outer.parameters, ...node.parameters.map(({ key }) => key)],
      });
      scope.takesMarkers &&= this.canMarkMacro(statement, scope);
      if (!scope.takesMarkers) this.unmarkedMacros.set(node.name.key, withChildren(children));
    }
    const firstNumber = this.marked.length;
    const end = this.markStatements(children, scope);
    if (end === undefined || !scope.takesMarkers) return;
    // What comes after a loop's body is its condition, and after a macro's whatever ran it.
    if (node.kind === "while") this.mark(scope, end, node.body, [statement]);
    else if (node.kind !== "macro") this.marked.at(-1)!.fallsThrough = false;
    else [this.marked[firstNumber]!.edge, this.mark(scope, end, node.body, [statement])!.edge] = ["opens", "closes"];
  }

  private canMarkMacro(macro: SourceStatement, scope: Scope): boolean {
    const nodes = withChildren([macro]).map(({ node }) => node);
    const points = [...nodes.slice(1), ...nodes.flatMap((node) => ("body" in node ? node.body : []))];
    const words = [
      ...new Set(points.map((point) => (this.isIndirect(scope, point) ? indirectMarker : plainMarker)(0))),
      ...nodes.slice(1).flatMap((node) => ("body" in node ? node.kind : [])),
    ];
    const isReplaced = (name: string): boolean => /^\d+$/.test(name) || words.some((word) => word.includes(name));
    return !scope.parameters.some(isReplaced);
  }

  private isIndirect({ repeats, parameters }: Scope, point: Point): boolean {
    return this.diversion.isPossibleAt(point, repeats) || parameters.some((name) => "show".includes(name));
  }

  private mark(scope: Scope, offset: number, point: Point, group: SourceStatement[], ending = ""): Marked | undefined {
    if (!scope.takesMarkers) return undefined;
    const { source, frame } = scope;
    const isIndirect = this.isIndirect(scope, point);
    this.usesTicks ||= isIndirect;
    this.rewriter.insertMarker(
      source,
      offset,
      (isIndirect ? indirectMarker : plainMarker)(this.marked.length) + ending,
    );
    const [statement, last] = [group[0], group.at(-1)];
    const jumps =
      statement && ("body" in statement.node || statement.node.kind === "exec" || JUMPS.has(commandOf(statement)));
    const span = { start: statement?.start ?? offset, end: last ? headerOf(last).end : offset };
    this.marked.push({ source, ...span, statement, frame, fallsThrough: !jumps });
    return this.marked.at(-1);
  }
}

function isEnded({ source, node, end }: SourceStatement): boolean {
  return "body" in node || source.text[end - 1] === ";";
}

/** To MAD-X, a statement that lacks its `;` and the next are one. */
function asMadxDivides(statements: SourceStatement[]): SourceStatement[][] {
  const groups: SourceStatement[][] = [];
  for (const [index, statement] of statements.entries()) {
    if (index > 0 && !isEnded(statements[index - 1]!)) groups.at(-1)!.push(statement);
    else groups.push([statement]);
  }
  return groups;
}

function isMisread({ chunks, statements }: SourceUnit): boolean {
  const problems = chunks.flatMap((chunk) => chunk.problems);
  if (problems.length === 0) return false;
  const isBrokenBlock = ({ node }: SourceStatement): boolean => node.isBroken && "body" in node;
  return problems.some(({ code }) => MISREADINGS.includes(code)) || withChildren(statements).some(isBrokenBlock);
}

/** MAD-X takes the `!` of `!=` for a comment, and joins the next line to what is left. */
function hasBangInCondition({ statements }: SourceUnit): boolean {
  return statements.some(
    ({ node, source, start, end }) => node.isBroken && source.text.slice(start, end).includes("!="),
  );
}

/** Whether MAD-X can still read the text with a marker before each statement. */
function fits(text: string): boolean {
  if (text.length * MARKER_LENGTH < LONGEST_LINE) return true;
  const grown = (part: string): number => part.length + MARKER_LENGTH * part.split(/[;{]/).length;
  return grown(text) < LONGEST_UNIT && text.split("\n").every((line) => grown(line) < LONGEST_LINE);
}
