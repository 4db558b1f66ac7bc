import { parseScript } from "../../../grammars/madx";
import { applyEdits } from "../../../core/checks";
import { finish } from "../../../core/model";
import { formatInSteps, type FormatOptions } from "./format";

export function formatText(text: string, options?: FormatOptions): string {
  return applyEdits(text, finish(formatInSteps(parseScript(text), options)));
}
