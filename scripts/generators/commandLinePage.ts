import type { Command } from "commander";
import { createProgram } from "../../cli/program";
import type { GeneratedFiles } from "../generatedFiles";
import { markdownPage, markdownTable } from "../markdownPage";

const INTRODUCTION = `# Command line

| To | Run |
| --- | --- |
| Find mistakes in all scripts of a folder | \`madxw check .\` |
| Print a value without running MAD-X | \`madxw eval job.madx kqf\` |
| Run a job with another strength | \`madxw run job.madx --set kqf=0.3\` |
| Plot a table | \`madxw plot twiss.tfs -o optics.png\` |
| Compare two tables | \`madxw diff old.tfs new.tfs\` |

\`madxw\` uses the same code as the editor. To [install it](continuous-integration.md#installing-the-command) you need Node.js 20. Only \`run\`, \`study\`, \`eval --run\` and \`optics --verify\` need MAD-X.

| Exit status | Meaning |
| --- | --- |
| 0 | Success |
| 1 | Findings, differences, a damaged table or a failed run |
| 2 | The command could not do its work. A one-line message gives the cause |

Results go to stdout, everything else to stderr. Commands, options and JSON keys will not change in later releases.

| JSON of | Shape |
| --- | --- |
| \`check\` | An array of \`{file, line, column, endLine, endColumn, severity, code, message}\`, counted from 1; \`severity\` is \`error\`, \`warning\`, \`info\` or \`hint\` |
| \`eval\` | \`{"EXPR": number or null}\`, with the keys as given; null means that the value is [unknown](values.md) or not finite |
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
  const table = rows.length ? markdownTable(["Argument", "Meaning"], rows) : "";
  return `## ${command.name()}\n\n\`${help.commandUsage(command)}\`\n\n${text(command.description()).replace(/\.?$/, ".")}\n\n${table}`;
}

export async function generate(): Promise<GeneratedFiles> {
  const { commands } = await createProgram();
  return { "docs/command-line.md": await markdownPage("cli", [INTRODUCTION, ...commands.map(section)]) };
}
