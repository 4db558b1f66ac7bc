import {
  expandLine,
  layOut,
  placeOf,
  Scope,
  Unknown,
  type Element,
  type Line,
  type Sequence,
  type Value,
} from "../../../core/model";
import { whenUsed } from "../moments";
import { code, codeBlock, sections, table, valueText } from "./markup";
import { because, commentOf, when, where, type View } from "./view";
import { counted, formatNumber } from "../../../core/numerics";

const MAX_CLASSES = 12;
const BENDING = new Set(["sbend", "rbend", "multipole"]);
const REFER = new Map([
  [0.5, ", refer=entry"],
  [-0.5, ", refer=exit"],
]);

interface Contents {
  length: Value;
  /** One for each placement. */
  elements: (Element | undefined)[];
  /** Why they are not all there. */
  unknown: Unknown | undefined;
}

/** A sequence or a line. */
export function sequenceHover(view: View, key: string): string {
  const here = latestOf(view.scope, key);
  const statement = view.sites[0]?.statement;
  // While it is being defined, its members and their strengths are yet to come.
  const isUnfinished = !here || statement?.kind === "line" || view.scope.step <= lastStepOf(here);
  const later = isUnfinished ? whenUsed(view.scope) : undefined;
  const sequenceOrLine = (later && latestOf(later.scope, key)) ?? here ?? latestOf(new Scope(view.scope.model), key);
  if (!sequenceOrLine) return "";
  const step = Math.max((later?.scope ?? view.scope).step, lastStepOf(sequenceOrLine));
  const scope = new Scope(view.scope.model, step);
  const line = scope.line(key);
  const heading = [
    codeBlock(headingOf(sequenceOrLine.site === line?.site ? line : sequenceOrLine, scope)),
    commentOf(sequenceOrLine.site),
  ];
  const defined = `Defined ${where(view, sequenceOrLine.site)}.`;
  if ("definition" in sequenceOrLine && sequenceOrLine.definition.parameters.length) return sections(heading, defined);
  const contents =
    "definition" in sequenceOrLine ? lineContents(scope, sequenceOrLine) : sequenceContents(scope, sequenceOrLine);
  return sections(
    heading,
    summaryOf(view, scope, contents),
    later?.scope.step === step ? `${defined} The values shown are those ${when(view, later)}.` : defined,
  );
}

/** USE makes a sequence of a line, which SEQEDIT may then change. */
function latestOf(scope: Scope, key: string): Sequence | Line | undefined {
  const [sequence, line] = [scope.sequence(key), scope.line(key)];
  return sequence && sequence.step > (line?.step ?? -1) ? sequence : line;
}

function lastStepOf(sequenceOrLine: Sequence | Line): number {
  return Math.max(
    sequenceOrLine.step,
    "placements" in sequenceOrLine ? sequenceOrLine.placements.at(-1)!.site.step : 0,
  );
}

function headingOf(sequenceOrLine: Sequence | Line, scope: Scope): string {
  if ("definition" in sequenceOrLine) {
    const { file, start, end } = placeOf(sequenceOrLine.site);
    const lines = file.text.slice(start, Math.min(end, start + 1000)).split(/\r?\n/);
    return lines.length > 4 ? `${lines.slice(0, 4).join("\n")} …` : lines.join("\n");
  }
  const length = scope.resolve(sequenceOrLine.length);
  const given = typeof length === "number" ? `, l=${formatNumber(length)}` : "";
  return `${sequenceOrLine.name}: sequence${given}${REFER.get(sequenceOrLine.toCentre) ?? ""};`;
}

function lineContents(scope: Scope, line: Line): Contents {
  const { placements, length, unknown } = expandLine(scope, line);
  return { length, elements: placements.map(({ key }) => scope.element(key)), unknown };
}

function sequenceContents(scope: Scope, sequence: Sequence): Contents {
  const length = scope.resolve(sequence.length);
  const { placements } = sequence;
  const unknown = sequence.unknown ?? scope.staleSince(sequence.step);
  // Laying out is for subsequences only: counting needs no positions.
  if (unknown || !placements.some(({ isSequence }) => isSequence))
    return { length, elements: placements.map(({ key }) => scope.element(key)), unknown };
  const layout = layOut(scope, sequence);
  return { length, elements: layout.nodes.map(({ element }) => element), unknown: layout.unknown };
}

function summaryOf(view: View, scope: Scope, { length, elements, unknown }: Contents): string[] {
  const size =
    typeof length === "number"
      ? `**${formatNumber(length)} m** long`
      : `Length ${valueText(length, "m")}${length === unknown ? "" : `, ${because(view, length)}`}`;
  if (unknown) return [`${size}. Its contents are unknown, ${because(view, unknown)}.`];
  const byClass = new Map<string, number>();
  const bends = new Map<Element, number>();
  let total = 0;
  for (const element of elements) {
    const name = element?.facts?.name ?? "unknown class";
    if (!element || (name === "marker" && /\$(?:start|end)$/.test(element.key))) continue;
    byClass.set(name, (byClass.get(name) ?? 0) + 1);
    if (BENDING.has(name) || !element.facts) bends.set(element, (bends.get(element) ?? 0) + 1);
    total++;
  }
  const rows = [...byClass].sort((a, b) => b[1] - a[1]).map(([name, count]) => [code(name), String(count)]);
  const rest = rows.length > MAX_CLASSES ? rows.splice(MAX_CLASSES - 1) : [];
  if (rest.length) rows.push(["others", String(rest.reduce((sum, [, count]) => sum + Number(count), 0))]);
  return [`${size} · ${counted(total, "element")}  \n${bendText(view, scope, bends)}`, table(["Class", "Count"], rows)];
}

/** As in SURVEY, a multipole bends by its `angle`, or else by its first `knl`. */
function angleOf(scope: Scope, element: Element): Value {
  const type = element.facts?.name;
  if (!type) return element.unknown ?? 0;
  const angle = scope.number(element, "angle");
  return type === "multipole" && angle === 0 ? scope.number(element, "k0l") : angle;
}

function bendText(view: View, scope: Scope, counts: ReadonlyMap<Element, number>): string {
  let [total, horizontal, vertical] = [0, 0, 0];
  for (const [element, count] of counts) {
    const angle = angleOf(scope, element);
    if (angle === 0) continue;
    const tilt = scope.number(element, "tilt");
    if (angle instanceof Unknown || tilt instanceof Unknown)
      return `Total bend angle unknown, ${because(view, angle instanceof Unknown ? angle : (tilt as Unknown))}.`;
    total += count * angle;
    horizontal += count * angle * Math.cos(tilt);
    vertical += count * angle * Math.sin(tilt);
  }
  const text = (angle: number): string => {
    const rounded = Number(angle.toFixed(12));
    return `${formatNumber(rounded)} rad (${formatNumber((rounded * 180) / Math.PI, 8)}°)`;
  };
  const isFlat = Math.abs(vertical) < 1e-12 && Math.abs(total - horizontal) < 1e-12;
  return `Total bend angle **${text(total)}**${isFlat ? "" : `; with the tilts, ${text(horizontal)} horizontal and ${text(vertical)} vertical`}`;
}
