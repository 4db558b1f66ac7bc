import { parseScript } from "../../../grammars/madx/script";
import { markdownOf } from "./markdown";

export interface DocumentRequest {
  path: string;
  text: string;
}

export function documentOf({ text }: DocumentRequest): string {
  const markdown = markdownOf(parseScript(text));
  return markdown && `${markdown}\n`;
}
