// Follows a Python script from top to bottom, without executing it, and notes what each `Madx()` is given.
import type { SyntaxNode } from "@lezer/common";
import { textOf, type Piece } from "../madx";
import { boundNames, overviewOf, targetsOf, type Overview } from "./overview";
import { argumentsOf, childrenOf, nodesIn, parsePython } from "./parser";
import { MadxProcess, type Input } from "./process";
import { FIELD, joined, pieceAt, Strings } from "./strings";

const USUAL_NAME = /(?:^|[._])madx?(?:\d*|_\w*)$/i;
/** These parts of cpymad change nothing that a later statement can see. */
const HARMLESS = new Set(["table", "eval", "expr_vars", "version", "history", "batch", "verbose", "quit", "exit"]);
const READS_OF_GLOBALS = new Set(["get", "keys", "items", "values", "defs", "cmdpar"]);
const OPTIONS_OF_THE_LOG = new Set(["echo", "info", "warn", "verbose"]);
const MAX_NESTING = 200;

/** `loadPythonParser` must have finished. */
export function readPython(source: string): MadxProcess[] {
  const top = parsePython(source);
  const overview = overviewOf(top, source);
  const all: MadxProcess[] = [];
  const module = new Reader(source, overview, new Strings(source), all);
  module.visit(top);
  const constants = [...module.strings.variables].filter(([name]) => overview.bindings.get(name) === 1);
  // We do not know when a function runs, so each is read by itself.
  for (const node of nodesIn(top)) {
    const body = node.name === "FunctionDefinition" ? node.getChild("Body") : undefined;
    if (body) new Reader(source, overview, new Strings(source, new Map(constants)), all).visit(body);
  }
  return all.filter(({ inputs }) => inputs.some(({ kind }) => kind !== "unseen"));
}

class Reader {
  /** By the Python name that holds it. */
  private readonly processes = new Map<string, MadxProcess>();
  /** The branches and loops around the node being read. */
  private readonly blocks: ("branch" | "loop")[] = [];
  private nesting = 0;

  constructor(
    private readonly source: string,
    private readonly overview: Overview,
    readonly strings: Strings,
    private readonly all: MadxProcess[],
  ) {}

  visit(node: SyntaxNode): void {
    if (++this.nesting < MAX_NESTING) this.read(node);
    else for (const process of this.processes.values()) process.addUnseen(node);
    this.nesting--;
  }

  private read(node: SyntaxNode): void {
    const children = childrenOf(node);
    switch (node.name) {
      case "FunctionDefinition":
        return;
      case "AssignStatement":
      case "UpdateStatement":
        return this.assign(node);
      case "WithStatement":
        for (const child of children) {
          if (child.nextSibling?.name === "as") this.bind([child.nextSibling.nextSibling ?? child], child);
          else if (child.prevSibling?.name !== "as") this.visit(child);
        }
        return;
      case "IfStatement":
      case "MatchStatement":
      case "ConditionalExpression":
        for (const child of children) this.inBlock("branch", child);
        return;
      case "TryStatement":
        return children.forEach((child, index) => (index < 2 ? this.visit(child) : this.inBlock("branch", child)));
      case "CallExpression":
        return this.call(node);
      case "VariableName":
      case "MemberExpression":
        if (this.mention(node)) return;
    }
    const repeats = /^(?:For|While)Statement$|Comprehension|^Lambda/.test(node.name) || node.getChild("for");
    if (!repeats) return children.forEach((child) => this.visit(child));
    // A later pass finds what an earlier one has left.
    for (const name of this.namesBoundIn(node)) this.forget(name);
    this.inBlock("loop", node, children);
  }

  private inBlock(kind: "branch" | "loop", node: SyntaxNode, parts = [node]): void {
    this.blocks.push(kind);
    for (const part of parts) this.visit(part);
    this.blocks.pop();
    for (const name of this.namesBoundIn(node)) this.forget(name);
    for (const [name, { depth }] of this.processes) if (depth > this.blocks.length) this.processes.delete(name);
  }

  private namesBoundIn(node: SyntaxNode): string[] {
    return [...nodesIn(node)].flatMap((each) => boundNames(each, this.source));
  }

  private forget(name: string): void {
    this.processes.delete(name);
    this.strings.variables.delete(name);
  }

  private start(isFresh: boolean, node: SyntaxNode): MadxProcess {
    const process = new MadxProcess(this.blocks.length, isFresh && !this.overview.changesFiles);
    if (!isFresh) process.addUnseen(node);
    this.all.push(process);
    return process;
  }

  /** The `Madx` that an expression is taken for. One whose start is not in sight may know anything. */
  private processAt(node: SyntaxNode): MadxProcess | undefined {
    const name = this.strings.textAt(node);
    if (!this.processes.has(name) && (this.overview.madxNames.has(name) || USUAL_NAME.test(name)))
      this.processes.set(name, this.start(false, node));
    return this.processes.get(name);
  }

  private give(process: MadxProcess, kind: Input["kind"], pieces: Piece[] | undefined, node: SyntaxNode): void {
    const around = this.blocks.slice(process.depth);
    if (!pieces?.length || around.includes("loop")) process.addUnseen(node);
    if (pieces?.length) process.add(kind, pieces, around.length > 0);
  }

  /** Any use of a `Madx` that is not understood, or of a function that may reach it. Returns whether all is read. */
  private mention(node: SyntaxNode): boolean {
    const name = this.strings.textAt(node);
    const process = this.processes.get(name);
    if (process) {
      const [first, second] = this.membersAfter(node);
      const isCalled = node.parent?.parent?.nextSibling?.name === "ArgList";
      const readsGlobals = first === "globals" && second !== undefined && (!isCalled || READS_OF_GLOBALS.has(second));
      if (!readsGlobals && !HARMLESS.has(first ?? "")) process.addUnseen(node);
    } else if (this.overview.functionNames.has(name)) {
      for (const [held, each] of this.processes) if (this.overview.namesInFunctions.has(held)) each.addUnseen(node);
    }
    return process !== undefined;
  }

  /** For `madx` in `madx.globals.k`, these are `globals` and `k`. */
  private membersAfter(node: SyntaxNode): string[] {
    const { parent } = node;
    if (parent?.name !== "MemberExpression" || node.prevSibling) return [];
    return [this.strings.textAt(parent.lastChild!), ...this.membersAfter(parent)];
  }

  private call(node: SyntaxNode): void {
    const callee = node.firstChild!;
    const { positional, named } = argumentsOf(node, this.source);
    this.visit(node.lastChild!);
    const method = callee.name === "MemberExpression" ? this.strings.textAt(callee.lastChild!) : "";
    const isInput = method === "input" || method === "call";
    const process = isInput ? this.processAt(callee.firstChild!) : this.processes.get(this.strings.textAt(callee));
    if (process && method === "call") {
      const changesFolder = positional[1] ?? named.get("chdir");
      return this.give(process, "call", this.fileCall(callee, positional[0] ?? named.get("file"), changesFolder), node);
    }
    if (process) return this.give(process, "text", this.strings.valueOf(positional[0] ?? named.get("text")), node);
    const setsLog =
      method === "option" && named.size > 0 && [...named.keys()].every((key) => OPTIONS_OF_THE_LOG.has(key));
    if (!setsLog) this.visit(callee);
  }

  private fileCall(
    callee: SyntaxNode,
    file: SyntaxNode | undefined,
    chdir: SyntaxNode | undefined,
  ): Piece[] | undefined {
    const value = this.strings.exactValueOf(file);
    const path = value && textOf(value);
    if (!file || !path || /["\n]/.test(path)) return undefined;
    const folders = path.split("/");
    const name = folders.pop()!;
    // A file that Python has named before, it may have written.
    const isWritten = (this.overview.fileNames.get(name) ?? []).some((at) => at < file.from && this.isWrittenAt(at));
    if (isWritten) return undefined;
    const head = (text: string): Piece => pieceAt(callee.lastChild!, text);
    const tail = (text: string): Piece => pieceAt({ from: file.to, to: file.to }, text);
    if (!chdir || this.strings.textAt(chdir) === "False" || folders.length === 0)
      return [head("call, file="), pieceAt(file, `"${path}"`)];
    if (folders.some((folder) => /^\.*$/.test(folder))) return undefined;
    const back = folders.map(() => "..").join("/");
    return [
      head(`chdir, dir="${folders.join("/")}"; call, file=`),
      pieceAt(file, `"${name}"`),
      tail(`; chdir, dir="${back}"`),
    ];
  }

  /** Whether the string at an offset goes to something else than `call`, directly or through a variable. */
  private isWrittenAt(offset: number): boolean {
    const before = this.source.slice(this.source.lastIndexOf("\n", offset) + 1, offset);
    const variable = /^\s*(\w+)\s*=\s*$/.exec(before)?.[1];
    return variable
      ? new RegExp(`(?:open|Path)\\(${variable}\\b`).test(this.source)
      : !/\.call\(\s*(?:file\s*=\s*)?$|^\s*$/.test(before);
  }

  private assign(node: SyntaxNode): void {
    const value = node.lastChild!;
    const targets = targetsOf(node).filter(({ name }) => name !== "AssignOp" && name !== "TypeDef");
    if (node.name === "AssignStatement") return this.bind(targets, value);
    const name = this.strings.textAt(targets[0]!);
    const old = this.strings.textAt(node.getChild("UpdateOp")!) === "+=" ? this.strings.variables.get(name) : undefined;
    const longer = old && joined(old, this.strings.valueOf(value) ?? [pieceAt(value, FIELD)]);
    this.visit(value);
    this.bind(targets, undefined);
    if (longer) this.strings.variables.set(name, longer);
  }

  private bind(targets: SyntaxNode[], given: SyntaxNode | undefined): void {
    const value = targets.some(({ name }) => name === ",") ? undefined : given;
    const process = value && (this.processes.get(this.strings.textAt(value)) ?? this.created(value));
    if (given && !process) this.visit(given);
    const text = this.strings.valueOf(value);
    for (const target of targets) {
      if (this.setGlobal(target, value)) continue;
      const name = this.strings.textAt(target);
      if (target.name === "MemberExpression" && !this.processes.has(name) && !process) this.visit(target);
      const parts = target.name === "MemberExpression" ? [target] : [...nodesIn(target)];
      for (const part of parts) this.forget(this.strings.textAt(part));
      if (process) this.processes.set(name, process);
      else if (text) this.strings.variables.set(name, text);
    }
  }

  private created(value: SyntaxNode): MadxProcess | undefined {
    if (value.name !== "CallExpression") return undefined;
    if (!this.overview.classNames.has(this.strings.textAt(value.firstChild!).split(".").at(-1)!)) return undefined;
    const { positional, named } = argumentsOf(value, this.source);
    const process = this.start(positional.length === 0 && !named.has("libmadx"), value);
    process.knowsItsFiles &&= !named.has("cwd");
    return process;
  }

  /** `madx.globals["k"] = …` or `madx.globals.k = …`. A string is a formula, which stays deferred. */
  private setGlobal(target: SyntaxNode, value: SyntaxNode | undefined): boolean {
    const owner = target.name === "MemberExpression" ? target.firstChild! : undefined;
    if (owner?.name !== "MemberExpression" || this.strings.textAt(owner.lastChild!) !== "globals") return false;
    const process = this.processAt(owner.firstChild!);
    if (!process) return false;
    const key = target.lastChild!;
    const written = key.name === "PropertyName" ? [pieceAt(key, this.strings.textAt(key))] : undefined;
    const name = written ?? this.strings.valueOf(childrenOf(key)[1]);
    const number = value && /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i.test(this.strings.textAt(value));
    const formula = this.strings.valueOf(value);
    const operator = target.nextSibling ?? target;
    const right = formula ?? [pieceAt(value ?? operator, number ? this.strings.textAt(value) : FIELD)];
    this.give(process, "assignment", name && [...name, pieceAt(operator, formula ? ":=" : "="), ...right], target);
    return true;
  }
}
