import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./paths";

export const tutorial = readFileSync(join(root, "docs/tutorial.md"), "utf8");
export const fencesOf = (language) =>
  [...tutorial.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map(([, text]) => text);
