import { textOf, type Piece } from "../../../grammars/madx";
import { evaluate, isTrue, itemsOf, JinjaFunction, type JinjaScope } from "./jinjaExpression";
import { parseJinja, type JinjaNode } from "./jinjaSyntax";

const MOST_STEPS = 3_000_000;
/** What stands for a value that is missing. The statement reader takes it for a placeholder. */
export const UNFILLED = "%(unfilled)s";

/** The text of another template, by the name that an `include` gives. */
export type TemplateReader = (name: string) => string | undefined;

/** Renders a Jinja template into pieces that remember where in the template they come from. Throws on a mistake. */
export class JinjaRenderer {
  readonly missing = new Set<string>();
  /** A loop or a condition depends on a missing value. */
  isIncomplete = false;
  private steps = 0;
  private readonly lineStarts: number[];
  /** The blocks that take the place of those in an extended template. */
  private readonly blocks = new Map<string, JinjaNode>();

  constructor(
    private readonly text: string,
    private readonly readTemplate: TemplateReader,
  ) {
    this.lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  }

  render(values: Record<string, unknown>): Piece[] {
    const variables = new Map(Object.entries(values).map(([name, value]) => [name, asNumberIfPossible(value)]));
    const spend = (steps: number): void => {
      if (!((this.steps += steps) < MOST_STEPS)) throw new Error(`it takes more than ${MOST_STEPS} steps`);
    };
    const render = (body: JinjaNode, scope: JinjaScope): string => textOf(this.run(body, scope));
    return this.run(parseJinja(this.text), { variables, missing: this.missing, spend, render });
  }

  private run(node: JinjaNode, scope: JinjaScope): Piece[] {
    scope.spend(1);
    switch (node.typename) {
      case "Root": {
        const parent = node.children.find(({ typename }) => typename === "Extends");
        if (!parent) return node.children.flatMap((child) => this.run(child, scope));
        for (const child of node.children.filter((each) => each !== parent)) {
          if (child.typename !== "Block") this.run(child, scope);
          else if (!this.blocks.has(child.name.value)) this.blocks.set(child.name.value, child);
        }
        return [this.pieceAt(parent, this.runOther(parent, scope))];
      }
      case "NodeList":
        return node.children.flatMap((child) => this.run(child, scope));
      case "Output":
        return node.children.map((child) => this.output(child, scope));
      case "Block":
        return this.run((this.blocks.get(node.name.value) ?? node).body, scope);
      case "If": {
        const branch = isTrue(this.decide(node.cond, scope)) ? node.body : node.else_;
        return branch ? this.run(branch, scope) : [];
      }
      case "For":
        return this.loop(node, scope);
      case "Include":
        return [this.pieceAt(node, this.runOther(node, inner(scope)))];
      default:
        this.define(node, scope);
        return [];
    }
  }

  private define(node: JinjaNode, scope: JinjaScope): void {
    const { variables } = scope;
    if (node.typename === "Set") {
      const value = evaluate(node.value ?? node.body, scope);
      for (const target of node.targets) variables.set(target.value, value);
    } else if (node.typename === "Macro") variables.set(node.name.value, this.macro(node, scope));
    else if (node.typename === "Import" || node.typename === "FromImport") {
      const other = inner(scope);
      this.runOther(node, other);
      if (node.typename === "Import") variables.set(node.target.value, Object.fromEntries(other.variables));
      for (const name of node.names?.children ?? []) {
        const [from, to] = name.typename === "Pair" ? [name.key, name.value] : [name, name];
        variables.set(to.value, other.variables.get(from.value));
      }
    } else throw new Error(`a tag of the kind "${node.typename}" is not supported`);
  }

  private macro({ args, body }: JinjaNode, scope: JinjaScope): JinjaFunction {
    const parameters = args.children.flatMap((each) => (each.typename === "KeywordArgs" ? each.children : each));
    return new JinjaFunction((values, named) => {
      const own = inner(scope);
      for (const [index, parameter] of parameters.entries()) {
        const name: string = (parameter.key ?? parameter).value;
        const given = Object.hasOwn(named, name) ? named[name] : values[index];
        own.variables.set(name, given ?? (parameter.key && evaluate(parameter.value, own)));
      }
      return textOf(this.run(body, own));
    });
  }

  private loop({ arr, name, body, else_ }: JinjaNode, scope: JinjaScope): Piece[] {
    const over = this.decide(arr, scope);
    const items = name.children && !Array.isArray(over) ? Object.entries(over ?? {}) : itemsOf(over);
    const { length } = items;
    if (length === 0) return else_ ? this.run(else_, scope) : [];
    const own = inner(scope);
    return items.flatMap((item, index0) => {
      const [index, revindex] = [index0 + 1, length - index0];
      const loop = {
        index,
        index0,
        revindex,
        revindex0: revindex - 1,
        first: index === 1,
        last: revindex === 1,
        length,
      };
      own.variables.set("loop", loop);
      if (name.children) name.children.forEach(({ value }, at) => own.variables.set(value, itemsOf(item)[at]));
      else own.variables.set(name.value, item);
      return this.run(body, own);
    });
  }

  private runOther(node: JinjaNode, scope: JinjaScope): string {
    const name = String(this.decide(node.template, scope));
    const text = this.readTemplate(name);
    if (text === undefined && !node.ignoreMissing) throw new Error(`the template "${name}" cannot be read`);
    return textOf(this.run(parseJinja(text ?? ""), scope));
  }

  private decide(node: JinjaNode, scope: JinjaScope): unknown {
    const { value, isMissing } = this.valueOf(node, scope);
    this.isIncomplete ||= isMissing;
    return value;
  }

  private valueOf(node: JinjaNode, scope: JinjaScope): { value: unknown; isMissing: boolean } {
    const missing = new Set<string>();
    try {
      return { value: evaluate(node, { ...scope, missing }), isMissing: missing.size > 0 };
    } finally {
      for (const name of missing) this.missing.add(name);
    }
  }

  private output(node: JinjaNode, scope: JinjaScope): Piece {
    if (node.typename !== "TemplateData") {
      const { value, isMissing } = this.valueOf(node, scope);
      return this.pieceAt(node, isMissing ? UNFILLED : String((value as string | undefined) ?? ""));
    }
    // A tag with a minus sign has taken spaces from the text beside it.
    const start = Math.max(0, this.text.indexOf(node.value, this.offsetOf(node)));
    scope.spend(node.value.length / 10);
    return { start, end: start + node.value.length, text: node.value, startsLine: false };
  }

  /** A piece that stands for the whole tag around the node. */
  private pieceAt(node: JinjaNode, text: string): Piece {
    const offset = this.offsetOf(node);
    const start = Math.max(0, this.text.lastIndexOf("{{", offset), this.text.lastIndexOf("{%", offset));
    const end = this.text.indexOf(this.text[start + 1] === "%" ? "%}" : "}}", offset) + 2;
    return { start, end: Math.max(start, end), text, startsLine: false };
  }

  private offsetOf({ lineno, colno }: JinjaNode): number {
    return (this.lineStarts[lineno] ?? 0) + colno;
  }
}

function inner(scope: JinjaScope): JinjaScope {
  scope.spend(scope.variables.size / 10);
  return { ...scope, variables: new Map(scope.variables) };
}

/** Values from the command line are strings, but a template wants to count and compute with them. */
function asNumberIfPossible(value: unknown): unknown {
  const isNumber = typeof value === "string" && /^-?(?:0|[1-9]\d*)(?:\.\d*)?(?:e[-+]?\d+)?$/i.test(value);
  return isNumber ? Number(value) : structuredClone(value);
}
