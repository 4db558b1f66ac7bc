// What can be said of a Python script without following its order.
import type { SyntaxNode } from "@lezer/common";
import { childrenOf, nodesIn } from "./parser";

const MAKES_FILES =
  /(?:^|\.)(?:chdir|system|symlink|symlink_to|Popen|copyfile|copytree|urlretrieve)$|^(?:subprocess|shutil)\./;

export interface Overview {
  /** The names under which cpymad's class is called. */
  classNames: Set<string>;
  functionNames: Set<string>;
  /** The names, such as `madx` or `self.madx`, that some function mentions. */
  namesInFunctions: Set<string>;
  /** The names that hold a `Madx` somewhere. */
  madxNames: Set<string>;
  /** How often each name is given a value. */
  bindings: Map<string, number>;
  /** The last part of each string that looks like a file's name, with the places of such strings. */
  fileNames: Map<string, number[]>;
  /** It changes the working directory, or makes files or links. */
  changesFiles: boolean;
}

/** The nodes that a statement gives values to. */
export function targetsOf(node: SyntaxNode): SyntaxNode[] {
  const upTo = (children: SyntaxNode[], name: string): SyntaxNode[] =>
    children.slice(0, Math.max(0, children.map((child) => child.name).lastIndexOf(name)));
  if (node.name === "UpdateStatement" || node.name === "NamedExpression") return [node.firstChild!];
  if (node.name === "AssignStatement") return upTo(childrenOf(node), "AssignOp");
  if (node.name === "ForStatement") return upTo(childrenOf(node), "in");
  if (node.name === "ParamList") return node.getChildren("VariableName");
  return node.name === "WithStatement" ? childrenOf(node).filter((child) => child.prevSibling?.name === "as") : [];
}

export function boundNames(node: SyntaxNode, source: string): string[] {
  return targetsOf(node).flatMap((target) =>
    (target.name === "MemberExpression"
      ? [target]
      : [...nodesIn(target)].filter(({ name }) => name === "VariableName")
    ).map(({ from, to }) => source.slice(from, to)),
  );
}

export function overviewOf(top: SyntaxNode, source: string): Overview {
  const textAt = (node: SyntaxNode | null): string => (node ? source.slice(node.from, node.to) : "");
  const overview: Overview = {
    classNames: new Set(["Madx"]),
    functionNames: new Set(["self"]),
    namesInFunctions: new Set(),
    madxNames: new Set(),
    bindings: new Map(),
    fileNames: new Map(),
    changesFiles: /^(?:![a-z]|%cd\b)/m.test(source.replace(/"""[^]*?"""|'''[^]*?'''/g, "")),
  };
  let functionEnd = 0;
  for (const node of nodesIn(top)) {
    for (const name of boundNames(node, source)) overview.bindings.set(name, (overview.bindings.get(name) ?? 0) + 1);
    switch (node.name) {
      case "FunctionDefinition":
      case "ClassDefinition":
      case "LambdaExpression":
        functionEnd = Math.max(functionEnd, node.to);
        overview.functionNames.add(textAt(node.getChild("VariableName") ?? node.parent!.firstChild));
        break;
      case "as":
        if (textAt(node.prevSibling) === "Madx") overview.classNames.add(textAt(node.nextSibling));
        break;
      case "TypeDef":
        if (/\bMadx\b/.test(textAt(node))) overview.madxNames.add(textAt(node.prevSibling));
        break;
      case "VariableName":
      case "MemberExpression":
        if (node.from < functionEnd && node.to - node.from < 100) overview.namesInFunctions.add(textAt(node));
        break;
      case "CallExpression": {
        const callee = textAt(node.firstChild);
        overview.changesFiles ||= MAKES_FILES.test(callee);
        if (!overview.classNames.has(callee.split(".").at(-1)!)) break;
        overview.madxNames.add(
          textAt(node.nextSibling?.name === "as" ? node.nextSibling.nextSibling : node.parent!.firstChild),
        );
        break;
      }
      case "String":
      case "FormatString": {
        const name = /["'/\\]([\w+-][\w.+-]*\.\w+)["']$/.exec(textAt(node).slice(-200))?.[1];
        if (name) overview.fileNames.set(name, [...(overview.fileNames.get(name) ?? []), node.from]);
      }
    }
  }
  return overview;
}
