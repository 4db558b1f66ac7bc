import { visitValue, type ArgumentValue, type AttributeName, type Lookup, type Word } from "../../../grammars/madx";
import { findCommand, functionNames, lookupFunctionNames, tableColumns } from "../../../core/catalog";
import { partOf, type Collector, type Details } from "./collector";
import type { Access } from "./occurrence";

export function collectExpression(into: Collector, value: ArgumentValue | undefined, details?: Details): void {
  visitValue(value, (node) => {
    if (node.kind === "name") {
      // Text that is no sound expression keeps its names, with nothing to tell a function by.
      const isFunction = functionNames.has(node.key) || lookupFunctionNames.has(node.key);
      into.add(node, isFunction && value?.kind === "malformed" ? "function" : "variable", "read", details);
    } else if (node.kind === "attribute") collectArrow(into, node, "read", details);
    else if (node.kind === "call") into.add(node.callee, "function");
    else if (node.kind === "lookup") collectLookup(into, node, details);
  });
}

/** A variable or `a->b` that is mere text to the parser, as in `vary, name=…` and `$x`. */
export function collectVariableWord(into: Collector, word: Word, access: Access, details?: Details): void {
  const arrow = word.key.indexOf("->");
  if (arrow < 0) return into.add(word, "variable", access, details);
  collectArrow(into, { owner: partOf(word, 0, arrow), attribute: partOf(word, arrow + 2) }, access, details);
}

export function collectArrow(
  into: Collector,
  { owner, attribute }: Pick<AttributeName, "owner" | "attribute">,
  access: Access,
  details?: Details,
): void {
  const { elements, blocks, labels } = into.model;
  const isBeam = /^beam($|%)/.test(owner.key);
  if (isBeam) {
    into.add(partOf(owner, 0, 4), "command");
    into.add(partOf(owner, 5), "sequence", "read", details);
  } else if (elements.has(owner.key)) into.addMember(owner, access, details);
  else if (blocks.has(owner.key)) into.add(owner, "block", access, details);
  else if (labels.has(owner.key)) into.add(owner, "label", access, details);
  else if (findCommand(owner.key)) into.add(owner, "command");
  else into.addMember(owner, access, details);
  const key = isBeam ? "beam" : owner.key;
  into.add(attribute, "attribute", access, { ...details, owner: key, facts: into.factsOf(key) });
}

function collectLookup(into: Collector, { callee, words }: Lookup, details?: Details): void {
  into.add(callee, "function");
  const [table, second, third] = words;
  if (!table) return;
  if (callee.key === "exist") return collectVariableWord(into, table, "read", details);
  into.add(table, "table", "read", details);
  const addColumn = (word: Word | undefined): void => {
    if (word && isName(word)) into.add(word, "column", "read", { ...details, owner: table.key });
  };
  const last = words.at(-1)!;
  if (callee.key === "table" && second && third && isName(last) && !isColumnBeforeRow(into, table, second, last)) {
    into.addMember(withoutCount(second), "read", details);
    return addColumn(last);
  }
  addColumn(second);
  if (third && isName(third) && into.model.variables.has(third.key) && (callee.key !== "tabindex" || third !== last))
    into.add(third, "variable", "read", details);
  if (callee.key === "tabindex" && third && into.model.elements.has(last.key)) into.addMember(last, "read", details);
}

/** `table(t, column, row)` as opposed to `table(t, element, column)`. */
function isColumnBeforeRow({ model }: Collector, table: Word, second: Word, last: Word): boolean {
  const columns = model.tables.getByKey(table.key)?.columns ?? tableColumns(table.key);
  return columns !== undefined && columns.includes(second.key) && !columns.includes(last.key);
}

function isName({ key }: Word): boolean {
  return /^[a-z_]/.test(key);
}

/** `q` of `q[2]`. */
function withoutCount(word: Word): Word {
  return partOf(word, 0, word.key.search(/[[:]|$/));
}
