import { parseScript } from "../../../grammars/madx/script";
import { applyEdits } from "../../../core/checks/fixes";
import { finish } from "../../../core/model/interpret";
import { formatInSteps, type FormatOptions } from "./format";

export function formatText(text: string, options?: FormatOptions): string {
  return applyEdits(text, finish(formatInSteps(parseScript(text), options)));
}
