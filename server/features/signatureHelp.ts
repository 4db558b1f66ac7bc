import type { ParameterInformation, SignatureHelp, SignatureInformation } from "vscode-languageserver-types";
import type { Word } from "../../grammars/madx";
import {
  attributeReference,
  commandReference,
  functionReference,
  mainAttributes,
  tableColumns,
} from "../../core/catalog";
import type { Scope, Site } from "../../core/model";
import { cursorAt, type Bracket, type Cursor } from "./completion/cursor";
import { slotAt } from "./completion/slot";
import { macroAround } from "./hover/macro";
import { typeText } from "./hover/reference";
import { tableAround } from "./hover/tables";
import { commentOf } from "./hover/view";
import type { Snapshot } from "./snapshot";

const MAX_BRACKETS = 20;
/** More would not fit on one line. */
const MAX_ATTRIBUTES = 4;

interface Parameter {
  name: string;
  documentation?: string;
}

/** Of the innermost function, macro or line whose brackets hold the offset; else of the command, in a value. */
export function signatureHelpAt(snapshot: Snapshot, offset: number, isAsked = true): SignatureHelp | undefined {
  const cursor = cursorAt(snapshot.file.script, offset);
  if (!cursor) return undefined;
  const scope = snapshot.scopeAt(offset);
  for (const bracket of cursor.brackets.slice(-MAX_BRACKETS).reverse()) {
    const help = bracketHelp(cursor, bracket, scope);
    if (help) return help;
  }
  return commandHelp(cursor, scope, isAsked);
}

function signature(
  opening: string,
  parameters: readonly Parameter[],
  closing: string,
  about: string,
): SignatureInformation {
  const markdown = (value: string): { kind: "markdown"; value: string } => ({ kind: "markdown", value });
  let label = opening;
  const places = parameters.map(({ name, documentation }, index): ParameterInformation => {
    label += (index ? ", " : "") + name;
    return {
      label: [label.length - name.length, label.length],
      ...(documentation && { documentation: markdown(documentation) }),
    };
  });
  return { label: label + closing, parameters: places, ...(about && { documentation: markdown(about) }) };
}

function bracketHelp({ tokens }: Cursor, { index, parts }: Bracket, scope: Scope): SignatureHelp | undefined {
  const key = tokens[index]!.key === "(" ? tokens[index - 1]?.key : undefined;
  if (key === undefined || index === 1) return undefined;
  const activeParameter = parts.length - 1;
  const own = (name: string, parameters: readonly Word[], site: Site): SignatureHelp => ({
    signatures: [
      signature(
        `${name}(`,
        parameters.map(({ text }) => ({ name: text })),
        ")",
        commentOf(site),
      ),
    ],
    activeSignature: 0,
    activeParameter,
  });
  const macro = tokens[0]!.key === "exec" && index <= 3 ? macroAround(scope, key) : undefined;
  if (macro) return own(macro.name, macro.definition.parameters, macro.site);
  const line = tokens.some((token) => token.key === "line") ? scope.model.lines.getByKey(key) : undefined;
  if (line?.definition.parameters.length) return own(line.name, line.definition.parameters, line.site);
  const reference = functionReference(key);
  if (!reference) return undefined;
  const [table = "", second = ""] = parts.map((part) => part[0]?.key);
  const columns = tableAround(scope, table)?.columns ?? tableColumns(table);
  // `table` takes a row or a column second, and has a form for each.
  const wantsColumn = key === "table" && columns && (columns.includes(second) || !columns.includes("name"));
  const fitting = reference.signatures.findIndex(
    (names) => names.length >= parts.length && (!wantsColumn || names[1] === "column"),
  );
  return {
    signatures: reference.signatures.map((names) =>
      signature(
        `${key}(`,
        names.map((name) => ({ name })),
        ")",
        reference.summary,
      ),
    ),
    activeSignature: Math.max(0, fitting),
    activeParameter,
  };
}

/** The main attributes, with the one whose value is being typed. */
function commandHelp(cursor: Cursor, scope: Scope, isAsked: boolean): SignatureHelp | undefined {
  const slot = slotAt(cursor, scope, "");
  if (!slot || !("call" in slot) || !slot.call) return undefined;
  const active = slot.kind === "attribute" ? slot.list : slot.attribute;
  // Completion explains the names of attributes and their choices. The two together would hide the text.
  if (!isAsked && (slot.kind === "attribute" || active?.type.startsWith("string"))) return undefined;
  const { facts } = slot.call;
  const keys = [...new Set([...mainAttributes(facts.name).slice(0, MAX_ATTRIBUTES), ...(active ? [active.name] : [])])];
  if (keys.length === 0) return undefined;
  const parameters = keys.map((name) => ({
    name,
    documentation: `\`${name}\` · ${typeText(facts.name, facts.attributes.get(name)!)}. ${attributeReference(facts.name, name)?.meaning ?? ""}`,
  }));
  const closing = facts.attributes.size > keys.length ? ", …" : "";
  const about = active ? "" : (commandReference(facts.name)?.summary ?? "");
  return {
    signatures: [signature(`${facts.name}, `, parameters, closing, about)],
    activeSignature: 0,
    // Past the last one, so that none is marked.
    activeParameter: active ? keys.indexOf(active.name) : keys.length,
  };
}
