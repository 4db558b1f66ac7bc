import type { Command } from "commander";
import { createProgram } from "../../cli/program";
import type { GeneratedFiles } from "../generatedFiles";
import { markdownPage, markdownTable } from "../markdownPage";

const INTRODUCTION = `# Command line

\`madxw\` does what the editor does, by the same code. [Installing it](continuous-integration.md#installing-the-command) needs Node 20; only \`run\`, \`study\` and \`optics --verify\` need MAD-X.

| Exit status | Means |
| --- | --- |
| 0 | Fine |
| 1 | Findings, differences, a damaged table or a failed run |
| 2 | It could not do the job. One line names the cause |

Results go to stdout, all else to stderr. Commands, flags and JSON keys stay as they are in later releases.

| JSON of | Shape |
| --- | --- |
| \`check\` | An array of \`{file, line, column, endLine, endColumn, severity, code, message}\`, counted from 1; \`severity\` is \`error\`, \`warning\`, \`info\` or \`hint\` |
| \`eval\` | \`{"EXPR": number or null}\`, with the keys as given; null is [unknown](values.md), or not finite |
| \`table\` | \`{headers: {name: value}, columns: [{name, type}], rows: [[…]]}\`; numbers that are not finite are strings |
`;

function section(command: Command): string {
  const help = command.createHelp();
  const text = (description: string): string => description.replace(/[<*_]/g, "\\$&");
  const rows = [
    ...command.registeredArguments.map((argument) => [
      `\`${argument.name()}\``,
      text(help.argumentDescription(argument)),
    ]),
    ...help
      .visibleOptions(command)
      .flatMap((option) =>
        option.long === "--help" ? [] : [[`\`${option.flags}\``, text(help.optionDescription(option))]],
      ),
  ];
  return `## ${command.name()}\n\n\`${help.commandUsage(command)}\`\n\n${text(command.description()).replace(/\.?$/, ".")}\n\n${markdownTable(["Argument", "Meaning"], rows)}`;
}

export async function generate(): Promise<GeneratedFiles> {
  const { commands } = await createProgram();
  return { "docs/command-line.md": await markdownPage("cli", [INTRODUCTION, ...commands.map(section)]) };
}
