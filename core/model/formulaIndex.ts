// Which `:=` expressions read which name. It is kept in parts, so that an edit rebuilds only the part that it is in.
import { visitValue, type ArgumentValue, type Expression } from "../../grammars/madx";
import type { Formula } from "./entities";

/** Parts end at multiples of this step. Steps outlive edits, so the other parts stay as they were. */
const STEPS_PER_PART = 8192;

/** What an expression can read: a variable or `element->attribute`. */
export type Input = Extract<Expression, { kind: "name" | "attribute" }>;

export function nameOfInput(input: Input): string {
  return input.kind === "name" ? input.key : `${input.owner.key}->${input.attribute.key}`;
}

/** In the order of the text. */
export function inputsOf(value: ArgumentValue | undefined): Input[] {
  const inputs: Input[] = [];
  visitValue(value, (node) => (node.kind === "name" || node.kind === "attribute") && inputs.push(node));
  return inputs;
}

interface Part {
  readonly formulas: readonly Formula[];
  /** By name: which of the formulas read it. */
  readonly readers: ReadonlyMap<string, readonly number[]>;
}

/** By the first expression. The parser keeps the expressions of unchanged lines. */
const parts = new WeakMap<Expression, Part>();

export class FormulaIndex {
  /** By name: the parts that read it. */
  private readonly partsOf = new Map<string, Part[]>();

  constructor(formulas: readonly Formula[]) {
    for (let start = 0, end = 0; start < formulas.length; start = end) {
      end = endOfPart(formulas, start);
      const part = partFor(formulas.slice(start, end));
      for (const name of part.readers.keys())
        if (this.partsOf.get(name)?.push(part) === undefined) this.partsOf.set(name, [part]);
    }
  }

  /** In the order in which they are first read. */
  names(): Iterable<string> {
    return this.partsOf.keys();
  }

  has(name: string): boolean {
    return this.partsOf.has(name);
  }

  readersOf(name: string): Formula[] {
    const found: Formula[] = [];
    for (const { formulas, readers } of this.partsOf.get(name) ?? [])
      for (const index of readers.get(name)!) found.push(formulas[index]!);
    return found;
  }
}

function endOfPart(formulas: readonly Formula[], start: number): number {
  const limit = (Math.floor(formulas[start]!.site.step / STEPS_PER_PART) + 1) * STEPS_PER_PART;
  let [low, high] = [start + 1, formulas.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (formulas[middle]!.site.step < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

function partFor(formulas: readonly Formula[]): Part {
  const first = formulas[0]!.expression;
  const old = parts.get(first);
  const isSame =
    old?.formulas.length === formulas.length &&
    old.formulas.every((each, index) => each === formulas[index] || each.expression === formulas[index]!.expression);
  const part = { formulas, readers: isSame ? old.readers : readersIn(formulas) };
  parts.set(first, part);
  return part;
}

function readersIn(formulas: readonly Formula[]): Part["readers"] {
  const readers = new Map<string, number[]>();
  let index = 0;
  const note = (node: ArgumentValue): void => {
    if (node.kind !== "name" && node.kind !== "attribute") return;
    const name = nameOfInput(node);
    const known = readers.get(name);
    if (!known) readers.set(name, [index]);
    else if (known[known.length - 1] !== index) known.push(index);
  };
  for (; index < formulas.length; index++) visitValue(formulas[index]!.expression, note);
  return readers;
}
