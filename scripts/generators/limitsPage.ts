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

A script runs only when you ask for it, and the checks never execute SYSTEM. In an untrusted workspace you can edit and view files, but not run them. Only your user settings can choose the MAD-X executable; a workspace cannot. Names, comments and table cells are always shown as plain text in hovers, views and exports, never executed as HTML or commands.

## Outputs

No command or export overwrites its own input, or a file that the job calls or reads. This is also true if the output path reaches that file through a symbolic link, a hard link or different letter case. A file is replaced in one step, so a failure never leaves a half-written file.

With \`-o\` and no \`--format\`, the file extension sets the format: \`.tfs\`, \`.csv\`, \`.tsv\`, \`.json\` or \`.md\` for \`table\`, \`diff\` and \`optics\`, and also \`.madx\`, \`.seq\` or \`.html\` for \`optics\`. Add \`.gz\` to compress the file. If the disk is full or a pipe is closed, the command prints a one-line message and exits with status 2.

## Encodings

UTF-8, Latin-1 and UTF-16 are read, with or without a byte-order mark, and with LF or CRLF. Any other code page is read as Latin-1. MAD-X itself cannot read UTF-16 or a byte-order mark, and [file-encoding](rules.md#file-encoding) reports such files. Fixes and formatting keep a file's encoding and line endings.
`;

export async function generate(): Promise<GeneratedFiles> {
  const rows = [
    ["A script", `${MAX_TEXT_BYTES / 2 ** 20} MiB; a regular text file, not a device or a pipe`],
    ["A statement", `${count(MAX_STATEMENT_LENGTH)} characters`],
    ["An expression", `${count(MAX_EXPRESSION_TOKENS)} tokens, and ${MAX_BRACKET_DEPTH} nested parentheses`],
    ["Nested blocks", count(MAX_BLOCK_DEPTH)],
    ["A file that calls itself", `${MAX_CALL_DEPTH} CALLs deep`],
    ["Nested files and macros", count(MAX_NESTING)],
    ["A macro's expansion", `${count(MAX_EXPANSION_LENGTH)} characters`],
    [
      "Loops and macros",
      `${count(LOOP_BUDGET)} steps in a job. Each statement counts as one step. In a macro with parameters, every ${CHARACTERS_PER_STEP} characters count as one step too`,
    ],
    ["An expanded line or sequence", `${count(MAX_LAYOUT_SIZE)} elements`],
    [
      "Files searched for jobs",
      `${count(MAX_WORKSPACE_ENTRIES)} in a workspace folder; hidden folders and \`node_modules\` are left out`,
    ],
  ];
  const parts = [
    "# Limits\n\nIf you get the message [over-limit](rules.md#over-limit), or a file is refused as too large, look up the limit below. Values that could not be computed within a limit are unknown; [run the job](running.md) to get MAD-X's results.\n\nFor comparison, the LHC's sequence has 2.7 MB and 26,000 lines, and expands to 13,000 elements. [Tables](tables.md) and [studies](studies.md) have their own limits.\n",
    markdownTable(["What", "Limit"], rows),
    TRUST,
  ];
  return { "docs/limits.md": await markdownPage("the constants of the code", parts) };
}
