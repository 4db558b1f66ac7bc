import { findCommand, keywordReference } from "../../../core/catalog";
import type { OccurrenceKind } from "../occurrences/occurrences";
import { blockHover, elementHover } from "./element";
import { labelHover, macroHover } from "./macro";
import { attributeHover, commandHover, functionHover, keywordHover, valueHover } from "./reference";
import { sequenceHover } from "./sequence";
import { columnHover, tableHover } from "./tables";
import { variableHover } from "./variable";
import type { View } from "./view";

/** Something that has a name, wherever that stands. Completion keeps one with each item. */
export interface NamedThing {
  kind: OccurrenceKind;
  key: string;
  /** Of an attribute or a value: the command or built-in class. Of a column: the table. */
  of?: string | undefined;
  /** Of a value: the attribute that takes it. */
  attribute?: string | undefined;
}

/** Markdown, which is empty if there is nothing to say. */
export function describe(view: View, { kind, key, of, attribute }: NamedThing): string {
  switch (kind) {
    case "variable":
      return variableHover(view, key, key);
    case "element":
      return elementHover(view, key);
    case "sequence":
      return sequenceHover(view, key);
    case "macro":
      return macroHover(view, key);
    case "block":
      return blockHover(view, key);
    case "label":
      return labelHover(view, key);
    case "table":
      return tableHover(view, key);
    case "column":
      if (key === "tablelength") return keywordHover(key);
      // SELECT and CREATE make a column of any variable.
      return (
        columnHover(view, of ?? "", key) || (view.scope.model.variables.has(key) ? variableHover(view, key, key) : "")
      );
    case "attribute":
      return attributeHover(of ?? "", key);
    case "command":
      return findCommand(key) ? commandHover(key) : keywordHover(key);
    case "function":
      return functionHover(key);
    case "keyword":
      return keywordReference(key) ? keywordHover(key) : commandHover(key);
    case "value":
      return valueHover(of, attribute, key) || (attribute === "flag" ? tableHover(view, key) : "");
    default:
      return "";
  }
}
