import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scriptOfMarkdown } from "../../grammars/markdown/fences";
import { documentOf } from "../../core/literate/document";
import { isScriptName } from "../../core/project/fileKinds";
import { readText } from "../../core/project/files";
import { corpus } from "../support/paths";

const lattices = join(corpus, "lattices");
const codeLines = (text) => text.split(/\r?\n/).filter((line) => /^\s*[^\s!]/.test(line));

test.each(readdirSync(lattices, { recursive: true }).filter(isScriptName))(
  "the export of %s keeps all its code",
  (file) => {
    const path = join(lattices, file);
    const { text } = readText(path);
    expect(codeLines(scriptOfMarkdown(documentOf({ path, text })))).toEqual(codeLines(text));
  },
);
