// Nunjucks gives us the syntax tree of a Jinja template, and its filters and tests. Its renderer is never used: that
// compiles a template to JavaScript, from which the template can reach everything.

/** The fields of all kinds of node; `typename` tells which are present. */
export interface JinjaNode extends Record<Child, JinjaNode> {
  typename: string;
  /** Counts from 0. */
  lineno: number;
  colno: number;
  /** A name or a literal; in a Pair or a Set, a node. */
  value: string & JinjaNode;
  type: string;
  else_: JinjaNode | null;
  children: JinjaNode[];
  targets: JinjaNode[];
  ops: JinjaNode[];
  ignoreMissing: boolean;
}
type Child =
  | "left"
  | "right"
  | "target"
  | "val"
  | "key"
  | "cond"
  | "body"
  | "arr"
  | "name"
  | "names"
  | "args"
  | "expr"
  | "template";

type Helper = (...values: unknown[]) => unknown;

interface Nunjucks {
  parser: { parse(text: string): JinjaNode };
  Environment: new (loaders: []) => { filters: Record<string, Helper>; tests: Record<string, Helper> };
  installJinjaCompat(): void;
}

declare const require: (name: string) => Nunjucks;
let loaded: { parser: Nunjucks["parser"]; env: InstanceType<Nunjucks["Environment"]> } | undefined;

function nunjucks(): NonNullable<typeof loaded> {
  if (loaded) return loaded;
  // Files are read synchronously, which rules out import(). This build of the library needs no Node.
  const library = require("nunjucks/browser/nunjucks.min.js");
  library.installJinjaCompat();
  return (loaded = { parser: library.parser, env: new library.Environment([]) });
}

export function parseJinja(text: string): JinjaNode {
  return nunjucks().parser.parse(text);
}

export function applyHelper(kind: "filter" | "test", name: string, values: unknown[]): unknown {
  const { env } = nunjucks();
  const helpers = env[`${kind}s`];
  if (!Object.hasOwn(helpers, name)) throw new Error(`there is no ${kind} "${name}"`);
  return helpers[name]!.apply({ env }, values);
}
