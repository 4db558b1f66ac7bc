import { calculate, gradeOf } from "../value";
import { HOLE, type LineMember, type Word } from "../../../grammars/madx";
import type { Element, Line, Placement } from "../entities";
import { MAX_LAYOUT_SIZE } from "../limits";
import type { Scope } from "../scope";
import { Unknown, type Value } from "../value";
import { markerPlacement, type LayoutFault } from "./layout";

export interface ExpandedLine {
  placements: Placement[];
  length: Value;
  faults: LayoutFault[];
  unknown: Unknown | undefined;
}

interface Member {
  element: Element;
  line: Line;
}

const MAX_LINE_DEPTH = 500;
const sum = (a: number, b: number): number => a + b;

/** The placements that USE makes of a line: one element after the other, with no gaps. */
export function expandLine(scope: Scope, line: Line): ExpandedLine {
  const expander = new LineExpander(scope);
  const members = expander.expand(line, []);
  const placements = [markerPlacement(`${line.key}$start`, line.site, 0)];
  const counts = new Map<Element, number>();
  let position: Value = 0;
  for (const { element, line: owner } of expander.unknown ? [] : members) {
    const length = scope.number(element, "l");
    const half =
      gradeOf(length) === "unknown" ? (length as Unknown).withLikely(undefined) : calculate((l) => l / 2, length);
    const at = calculate(sum, position, half);
    position = calculate(sum, at, half);
    counts.set(element, (counts.get(element) ?? 0) + 1);
    placements.push({
      ...markerPlacement(element.key, owner.site, at),
      occurrence: counts.get(element)!,
      lengthWhenPlaced: length,
    });
  }
  placements.push(markerPlacement(`${line.key}$end`, line.site, position));
  return { placements, length: expander.unknown ?? position, faults: expander.faults, unknown: expander.unknown };
}

class LineExpander {
  readonly faults: LayoutFault[] = [];
  unknown: Unknown | undefined;
  private readonly open: Line[] = [];
  private readonly expanded = new Map<string, Member[]>();
  private made = 0;

  constructor(private readonly scope: Scope) {}

  expand(line: Line, actuals: readonly Word[]): Member[] {
    const key = [line, ...actuals].map((each) => each.key).join(" ");
    const known = this.expanded.get(key);
    if (known) return known;
    this.unknown ??= line.site.uncertainty ?? this.scope.staleSince(line.step);
    const formals = new Map(
      line.definition.parameters.slice(0, actuals.length).map((formal, index) => [formal.key, actuals[index]!]),
    );
    this.open.push(line);
    const members = this.expandAll(line, line.definition.members, formals);
    this.open.pop();
    this.expanded.set(key, members);
    return members;
  }

  private expandAll(line: Line, list: readonly LineMember[], formals: ReadonlyMap<string, Word>): Member[] {
    const members: Member[] = [];
    for (const member of list) {
      const once = this.expandOne(line, member, formals);
      const ordered = member.reflected ? once.toReversed() : once;
      const size = ordered.length * member.count;
      if (member.count === 0) this.fail("zero-count", line, member, member.name?.text ?? "");
      else if (members.length + size > MAX_LAYOUT_SIZE || (this.made += size) > 10 * MAX_LAYOUT_SIZE)
        this.fail("too-large", line, member, line.name);
      else for (let index = 0; index < size; index++) members.push(ordered[index % ordered.length]!);
    }
    return members;
  }

  private expandOne(line: Line, member: LineMember, formals: ReadonlyMap<string, Word>): Member[] {
    if (!member.name) return this.expandAll(line, member.members, formals);
    const actual = (word: Word): Word => formals.get(word.key) ?? word;
    const { key, text } = actual(member.name);
    const inner = this.scope.line(key);
    if (inner) {
      if (this.open.includes(inner) || this.open.length > MAX_LINE_DEPTH)
        return this.fail("circular-member", line, member.name, text);
      if (inner.definition.inBraces) return this.fail("braced-member", line, member.name, text);
      // MAD-X passes single tokens, so only plain names arrive as written.
      if (member.members.some((each) => !each.name || each.count !== 1 || each.reflected || each.members.length)) {
        this.unknown ??= new Unknown("mistake", "the arguments of a line are not all simple names", line.site);
      }
      return this.expand(
        inner,
        member.members.flatMap(({ name }) => (name ? [actual(name)] : [])),
      );
    }
    const element = this.scope.element(key);
    if (element) return [{ element, line }, ...this.expandAll(line, member.members, formals)];
    const mayExist = key.includes(HOLE)
      ? new Unknown("placeholder", "a member of the line is a template placeholder", line.site)
      : (this.scope.incomplete ?? line.site.uncertainty);
    this.unknown ??= mayExist;
    return mayExist ? [] : this.fail("unknown-member", line, member.name, text);
  }

  private fail(
    kind: "unknown-member" | "circular-member" | "braced-member" | "zero-count" | "too-large",
    { site }: Line,
    span: LineMember | Word,
    name: string,
  ): Member[] {
    if (kind !== "too-large" || !this.unknown) this.faults.push({ kind, site, span, name });
    this.unknown ??= new Unknown(kind === "too-large" ? "limit" : "mistake", "the line cannot be expanded", site);
    return [];
  }
}
