import { parseScript } from "../../../../grammars/madx/script";
import { applyEdits } from "../../checks/fixes";
import { finish } from "../../interpreter/interpret";
import { formatInSteps, type FormatOptions } from "./format";

export function formatText(text: string, options?: FormatOptions): string {
  return applyEdits(text, finish(formatInSteps(parseScript(text), options)));
}
