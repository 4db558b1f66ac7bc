import { parseExpression, visitValue, type Argument, type Command, type Word } from "../../../grammars/madx";
import { foldCase } from "../../../grammars";
import {
  attributeRole,
  findCommand,
  suggestedValues,
  takesAttributes,
  type AttributeFacts,
  type AttributeRole,
  type CommandFacts,
} from "../../../core/catalog";
import { Collector, partOf, type Details } from "./collector";
import { collectExpression, collectVariableWord } from "./expressions";
import type { Access } from "./occurrence";
import { kindOfLabel } from "./occurrence";

/** The string attributes that bring what they name into being. */
const DEFINING = new Set(
  `create.table readtable.table readmytable.table twiss.table twiss.save twiss.sectortable survey.table etable.table
  ptc_twiss.table ptc_twiss.summary_table sddsin.table distribution.table create.column extract.newname
  savebeta.label`.split(/\s+/),
);
const WRITING = new Set(["vary.name", "add2expr.var", "fill.table", "shrink.table", "seqedit.sequence"]);
/** They hold an expression, though MAD-X keeps it as a string. */
const HOLDS_EXPRESSION = new Set(["add2expr.expr", "constraint.expr", "setvars_lin.param", "twiss.deltap"]);

export function collectCommand(into: Collector, statement: Command): void {
  const { shared, label, head, arguments: list } = statement;
  const isCommand = findCommand(head.key)?.kind === "command";
  if (shared) into.add(shared, "keyword");
  if (label) {
    const kind = kindOfLabel(head.key);
    into.add(label, isCommand ? kind : "element", "definition");
  }
  if (isCommand) into.add(head, "command");
  else if (label) into.add(head, "element");
  else if (list.some(({ name }) => name?.key === "at")) into.addMember(head);
  else if (list[0]?.operator || into.model.elements.has(head.key)) into.addMember(head, "write");
  else into.add(head, into.isSequence(head.key) ? "sequence" : "command");
  if (takesAttributes(head.key)) collectArguments(into, statement, isCommand);
  else for (const argument of list) collectFreeArgument(into, head.key, argument);
}

function collectFreeArgument(into: Collector, command: string, { value }: Argument): void {
  if (command === "value" || (command === "show" && value?.kind !== "name")) collectExpression(into, value);
  else if ((command === "show" || command === "help") && value?.kind === "name")
    into.add(value, into.kindOf(value.key) ?? (findCommand(value.key) ? "command" : "variable"));
}

function collectArguments(into: Collector, statement: Command, isCommand: boolean): void {
  const { label, head } = statement;
  const facts = into.factsOf(head.key) ?? (into.isSequence(head.key) ? findCommand("sequence") : undefined);
  // With the class unknown, the attributes that every class has are still told apart.
  const known = facts ?? findCommand("marker")!;
  const owner = isCommand || !label ? head.key : label.key;
  let current: AttributeFacts | undefined;
  for (const argument of statement.arguments) {
    const { name, operator, value } = argument;
    const attribute = name && known.attributes.get(name.key);
    if (name && (operator || attribute || !current?.type.endsWith("Array"))) {
      into.add(name, "attribute", "write", { owner, facts });
      current = attribute;
      if (!operator) continue;
    }
    const details: Details = { attribute: current?.name ?? name?.key };
    const first = into.found.length;
    if (current && HOLDS_EXPRESSION.has(`${known.name}.${current.name}`))
      collectHeldExpression(into, argument, details);
    else if (current?.type === "string" || current?.type === "stringArray") {
      for (const item of value?.kind === "array" ? value.items : [argument])
        collectString(into, item, { statement, facts: known, attribute: current.name, owner });
    } else if (current?.type !== "logical") {
      collectExpression(into, value, operator[0] === ":" ? { ...details, isDeferred: true } : details);
    } else if (value?.kind === "name") into.add(value, "value", "read", { ...details, owner, facts });
    if (/^["'{]/.test(argument.text) && /["']/.test(argument.text))
      for (const found of into.found.slice(first)) found.isQuoted = true;
  }
}

function collectHeldExpression(into: Collector, { value }: Argument, details: Details): void {
  const held = { ...details, isDeferred: details.attribute === "expr" };
  if (value?.kind !== "string") return collectExpression(into, value, held);
  const inner = new Collector(into.model, 0);
  collectExpression(inner, parseExpression(value.value), held);
  const whole = wordOfString(value);
  for (const { start, end, text, key, kind, access, ...rest } of inner.found)
    into.add({ ...partOf(whole, start, end), text, key }, kind, access, rest);
}

interface StringContext {
  statement: Command;
  facts: CommandFacts;
  attribute: string;
  owner: string;
}

function collectString(into: Collector, argument: Argument, context: StringContext): void {
  const { facts, attribute, owner } = context;
  const { value } = argument;
  if (!value) return;
  const entry = `${facts.name}.${attribute}`;
  const role = attributeRole(facts.name, attribute);
  const use = WRITING.has(entry) || role === "outputFile" ? "write" : "read";
  const access = DEFINING.has(entry) ? "definition" : use;
  const whole = value.kind === "string" ? wordOfString(value) : wordOfText(argument);
  if (role === "inputFile" || role === "outputFile") {
    const key = value.kind === "string" ? whole.text : whole.key;
    return into.add({ ...whole, key }, "file", access, { attribute, owner, facts });
  }
  // SELECT's flag is the name of a table, unless it is a word of MAD-X's own.
  if (entry === "select.flag" && !findCommand(whole.key) && !suggestedValues("select", "flag")!.includes(whole.key))
    return into.add(whole, "table", "read", { attribute });
  if (!role || role === "pattern" || (role === "element" && whole.key === "selected"))
    return into.add(whole, "value", "read", { attribute, owner, facts });
  const parsed: Word[] = [];
  visitValue(value, (node) => node.kind === "name" && parsed.push(node));
  const words = ["string", "attribute", "malformed"].includes(value.kind) ? namesIn(whole, parsed) : parsed;
  for (const word of words) collectNamed(into, word, role, access, context);
}

/** The parser knows the exact spans in an expansion, but keeps no names of a text such as `#s/#e`. */
function namesIn(whole: Word, parsed: Word[]): Word[] {
  const isVerbatim = whole.end - whole.start === whole.text.length;
  return [...whole.text.matchAll(/(?<![\w.#$])[a-z_#](?:[\w.$#%]|->)*/gi)].map(({ 0: name, index }) => {
    const word = partOf(whole, index, index + name.length);
    return isVerbatim ? word : (parsed.find(({ key }) => key === word.key) ?? word);
  });
}

function collectNamed(into: Collector, word: Word, role: AttributeRole, access: Access, context: StringContext): void {
  const { statement, facts, attribute, owner } = context;
  if (/^#[se]$|^full$/.test(word.key)) into.add(word, "value", "read", { attribute, owner, facts });
  else if (role === "variable" || word.key.includes("->")) {
    collectVariableWord(into, word, role === "variable" ? access : "read", { attribute });
  } else if (role === "column") into.add(word, role, access, { attribute, owner: tableOf(statement) });
  else if (role === "beta0") into.add(word, "block", access, { attribute });
  else if (role === "sequence" || role === "table" || role === "macro") into.add(word, role, access, { attribute });
  else {
    const installs = attribute === "element" && facts.name === "install" && givenText(statement, "class") !== undefined;
    into.addMember(word, installs && givenText(statement, "class") !== word.key ? "definition" : "read", { attribute });
  }
}

function tableOf(statement: Command): string {
  return givenText(statement, "table") ?? givenText(statement, "flag") ?? "twiss";
}

function givenText({ arguments: list }: Command, attribute: string): string | undefined {
  const argument = list.find(({ name, operator }) => operator && name?.key === attribute);
  return argument && foldCase(argument.value?.kind === "string" ? argument.value.value : argument.text);
}

function wordOfString({ start, end, value }: { start: number; end: number; value: string }): Word {
  const isUnclosed = end - start === value.length + 1;
  return { start: start + 1, end: isUnclosed ? end : end - 1, text: value, key: foldCase(value) };
}

function wordOfText({ value, end, text }: Argument): Word {
  return { start: value!.start, end, text, key: foldCase(text) };
}
