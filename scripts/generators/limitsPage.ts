import { MAX_BRACKET_DEPTH, MAX_EXPRESSION_TOKENS } from "../../grammars/madx/limits";
import { MAX_EXPANSION_LENGTH } from "../../grammars/madx/macroText";
import { MAX_BLOCK_DEPTH, MAX_STATEMENT_LENGTH } from "../../grammars/madx/splitter";
import {
  CHARACTERS_PER_STEP,
  LOOP_BUDGET,
  MAX_CALL_DEPTH,
  MAX_LAYOUT_SIZE,
  MAX_NESTING,
} from "../../core/model/limits";
import { MAX_WORKSPACE_ENTRIES } from "../../core/project/scriptsUnder";
import { MAX_TEXT_BYTES } from "../../core/project/files";
import type { GeneratedFiles } from "../generatedFiles";
import { markdownPage, markdownTable } from "../markdownPage";

const count = (value: number): string => value.toLocaleString("en");

const TRUST = `## Trust

A script is never run unasked, and the analysis never executes SYSTEM. In an untrusted workspace editing and viewing work, and nothing is executed. Only the user's own settings can choose the MAD-X executable. Names, comments and cells stay text in hovers, pages and exports.

## Outputs

No command and no export writes over one of its inputs, or over a file that the job calls or reads. This holds also through a symbolic link, a hard link or another letter case. A file is replaced in one step, so a failure never leaves half of it.

With \`-o\` and no \`--format\`, the ending decides: \`.tfs\`, \`.csv\`, \`.tsv\`, \`.json\` or \`.md\` for \`table\`, \`diff\` and \`optics\`, and also \`.madx\`, \`.seq\` or \`.html\` for \`optics\`. A further \`.gz\` compresses the file. If the disk is full or a pipe is closed, a command says so in one line and ends with status 2.

## Encodings

UTF-8, Latin-1 and UTF-16 are read, with or without a byte-order mark, and with LF or CRLF. Any other code page is taken for Latin-1. MAD-X itself cannot read UTF-16 or a byte-order mark, and [file-encoding](rules.md#file-encoding) says so. Fixes and formatting keep a file's encoding and line ends.
`;

export async function generate(): Promise<GeneratedFiles> {
  const rows = [
    ["A script", `${MAX_TEXT_BYTES / 2 ** 20} MiB; a regular text file, not a device or a pipe`],
    ["A statement", `${count(MAX_STATEMENT_LENGTH)} characters`],
    ["An expression", `${count(MAX_EXPRESSION_TOKENS)} tokens, and ${MAX_BRACKET_DEPTH} nested brackets`],
    ["Nested blocks", count(MAX_BLOCK_DEPTH)],
    ["A file within itself", `${MAX_CALL_DEPTH} CALLs deep`],
    ["Nested files and macros", count(MAX_NESTING)],
    ["A macro's expansion", `${count(MAX_EXPANSION_LENGTH)} characters`],
    [
      "Loops and macros",
      `${count(LOOP_BUDGET)} steps in a job. A statement is one step, and so are ${CHARACTERS_PER_STEP} characters of a macro with parameters`,
    ],
    ["An expanded line or sequence", `${count(MAX_LAYOUT_SIZE)} elements`],
    [
      "Files searched for jobs",
      `${count(MAX_WORKSPACE_ENTRIES)} in a workspace folder; hidden folders and \`node_modules\` are left out`,
    ],
  ];
  const parts = [
    "# Limits\n\nThe LHC's sequence has 2.7 MB and 26,000 lines, and expands to 13,000 elements. Past a limit, [over-limit](rules.md#over-limit) or a refusal names it, and what lies beyond is unknown. [Tables](tables.md) and [studies](studies.md) have limits of their own.\n",
    markdownTable(["What", "Limit"], rows),
    TRUST,
  ];
  return { "docs/limits.md": await markdownPage("the constants of the code", parts) };
}
