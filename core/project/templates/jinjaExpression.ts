// The values of a template are plain data. It reads only their own entries, and calls only a JinjaFunction.
import { applyHelper, type JinjaNode } from "./jinjaSyntax";

type Entries = Record<string, unknown>;

export class JinjaFunction {
  readonly #run: (values: unknown[], named: Entries) => unknown;

  constructor(run: (values: unknown[], named: Entries) => unknown) {
    this.#run = run;
  }

  call(values: unknown[], named: Entries): unknown {
    return this.#run(values, named);
  }
}

export interface JinjaScope {
  variables: Map<string, unknown>;
  /** The names that were read and have no value. */
  missing: Set<string>;
  /** Counts work, and throws when there has been too much. */
  spend(steps: number): void;
  /** The text that the inside of a tag gives. */
  render(body: JinjaNode, scope: JinjaScope): string;
}

const SUMS = ["Add", "Sub"];
const PRODUCTS = ["Mul", "Div", "FloorDiv", "Mod"];
const OPERATORS: Record<string, (a: number, b: number) => unknown> = {
  Add: (a, b) => (Array.isArray(a) ? a.concat(b) : a + b),
  Sub: (a, b) => a - b,
  Mul: (a, b) => a * b,
  Div: (a, b) => a / b,
  FloorDiv: (a, b) => Math.floor(a / b),
  Mod: (a, b) => ((a % b) + b) % b,
  Pow: (a, b) => a ** b,
  Concat: (a, b) => `${a}${b}`,
  In: (a, b: unknown) => (typeof b === "string" ? b.includes(String(a)) : itemsOf(b).includes(a)),
  "==": (a, b) => String(a) === String(b),
  "!=": (a, b) => String(a) !== String(b),
  "===": (a, b) => a === b,
  "!==": (a, b) => a !== b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
};
const METHODS: Record<string, (owner: Entries, ...values: unknown[]) => unknown> = {
  items: (owner) => Object.entries(owner),
  keys: (owner) => Object.keys(owner),
  values: (owner) => Object.values(owner),
  get: (owner, key, fallback) => entryOf(owner, key) ?? fallback,
  append: (owner, item) => void (Array.isArray(owner) && owner.push(item)),
  upper: (owner: unknown) => String(owner).toUpperCase(),
  lower: (owner: unknown) => String(owner).toLowerCase(),
  strip: (owner: unknown) => String(owner).trim(),
  split: (owner: unknown, mark) => String(owner).split(typeof mark === "string" ? mark : /\s+/),
};
const CONSTANTS: Entries = { True: true, False: false, None: null };

export function evaluate(node: JinjaNode, scope: JinjaScope): unknown {
  const value = compute(node, scope);
  // A text or a list that doubles in a loop would fill the memory in a few steps.
  scope.spend(1 + (typeof value === "string" || Array.isArray(value) ? value.length / 1000 : 0));
  return value;
}

function compute(node: JinjaNode, scope: JinjaScope): unknown {
  const of = (child: JinjaNode): unknown => evaluate(child, scope);
  /** A name that is tested, or has a default, needs no value. */
  const optional = (child: JinjaNode): unknown => evaluate(child, { ...scope, missing: new Set() });
  switch (node.typename) {
    case "Literal":
      if ((node.value as unknown) instanceof RegExp) break;
      return node.value;
    case "Symbol":
      return lookUp(node.value, scope);
    case "Capture":
      return scope.render(node.body, scope);
    case "Group":
      return node.children.length === 1 ? of(node.children[0]!) : node.children.map(of);
    case "Array":
      return node.children.map(of);
    case "Dict":
    case "KeywordArgs":
      return Object.fromEntries(node.children.map(({ key, value }) => [key.value, of(value)]));
    case "LookupVal": {
      if (node.val.typename !== "Slice") return entryOf(of(node.target), of(node.val));
      const { start, stop, step } = node.val as unknown as Record<string, JinjaNode>;
      const [from, to, stride] = [start!, stop!, step!].map((bound) => (of(bound) ?? undefined) as number | undefined);
      const whole = of(node.target);
      const items = itemsOf(whole).slice(from, to);
      const part = ((stride ?? 1) < 0 ? items.reverse() : items).filter((_, index) => index % (stride ?? 1) === 0);
      return typeof whole === "string" ? part.join("") : part;
    }
    case "InlineIf":
      if (isTrue(of(node.cond))) return of(node.body);
      return node.else_ ? of(node.else_) : "";
    case "And":
    case "Or": {
      const left = of(node.left);
      return isTrue(left) === (node.typename === "Or") ? left : of(node.right);
    }
    case "Not":
      return !isTrue(of(node.target));
    case "Neg":
      return -Number(of(node.target));
    case "Pos":
      return Number(of(node.target));
    case "Compare": {
      const values = [node.expr, ...node.ops.map(({ expr }) => expr)].map(of) as number[];
      return node.ops.every(({ type }, index) => OPERATORS[type]!(values[index]!, values[index + 1]!));
    }
    case "Is": {
      const [name, values] = node.right.name ? [node.right.name, node.right.args.children] : [node.right, []];
      const test = String(name.value);
      return applyHelper("test", test, [(/defined$/.test(test) ? optional : of)(node.left), ...values.map(of)]);
    }
    case "Filter": {
      const values = node.args.children.map(/^d(efault)?$/.test(node.name.value) ? optional : of);
      if (node.args.children.at(-1)!.typename === "KeywordArgs") Object.assign(values.at(-1)!, { __keywords: true });
      // These make a text or a list as long as a number says.
      if (/^(center|indent|slice|batch)$/.test(node.name.value)) scope.spend(Math.abs(Number(values[1])) || 0);
      return applyHelper("filter", node.name.value, values);
    }
    case "FunCall": {
      const [callee, values] = [of(node.name), node.args.children.map(of)];
      const named = node.args.children.at(-1)?.typename === "KeywordArgs" ? (values.pop() as Entries) : {};
      if (callee instanceof JinjaFunction) return callee.call(values, named);
      throw new Error(`"${node.name.value ?? node.name.val?.value}" is not a function that a template may call`);
    }
    default:
      if (node.typename in OPERATORS) return computeChain(node, scope);
  }
  throw new Error(`an expression of the kind "${node.typename}" is not supported`);
}

/** Nunjucks nests `a * b // c` as `a * (b // c)`. Jinja works from left to right. */
function computeChain(node: JinjaNode, scope: JinjaScope): unknown {
  const peers = [SUMS, PRODUCTS].find((kinds) => kinds.includes(node.typename)) ?? [];
  const flatten = (part: JinjaNode, operator: string): [string, unknown][] =>
    part === node || peers.includes(part.typename)
      ? [...flatten(part.left, operator), ...flatten(part.right, part.typename)]
      : [[operator, evaluate(part, scope)]];
  const [first, ...rest] = flatten(node, "");
  return rest.reduce((left, [operator, right]) => OPERATORS[operator]!(left as number, right as number), first![1]);
}

function lookUp(name: string, scope: JinjaScope): unknown {
  if (scope.variables.has(name)) return scope.variables.get(name);
  if (Object.hasOwn(CONSTANTS, name)) return CONSTANTS[name];
  if (name !== "range") return void scope.missing.add(name);
  return new JinjaFunction((values) => {
    const [start = 0, stop = 0, step = 1] = (values.length === 1 ? [0, ...values] : values).map(Number);
    const length = Math.max(0, Math.ceil((stop - start) / step) || 0);
    scope.spend(length);
    return Array.from({ length }, (_, index) => start + index * step);
  });
}

function entryOf(owner: unknown, key: unknown): unknown {
  if (owner === undefined || owner === null) return undefined;
  if (typeof key === "number" && key < 0) return itemsOf(owner).at(key);
  const name = String(key);
  if (Object.hasOwn(owner, name)) return (owner as Entries)[name];
  if (!Object.hasOwn(METHODS, name)) return undefined;
  return new JinjaFunction((values) => METHODS[name]!(owner as Entries, ...values));
}

export function itemsOf(value: unknown): unknown[] {
  return typeof value === "string" || Array.isArray(value) ? [...value] : Object.keys(value ?? {});
}

export function isTrue(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}
