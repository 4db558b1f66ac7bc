import { contributes } from "../../package.json";
import type { GeneratedFiles } from "../generatedFiles";
import { markdownPage, markdownTable } from "../markdownPage";

interface Setting {
  default: unknown;
  description?: string;
  markdownDescription?: string;
}

export async function generate(): Promise<GeneratedFiles> {
  const settings = contributes.configuration.flatMap(
    ({ properties }) => Object.entries(properties) as [string, Setting][],
  );
  const keyOf = (id: string): string =>
    contributes.keybindings
      .find(({ command }) => command === id)
      ?.key.replace(/\b[a-z]/g, (letter) => letter.toUpperCase()) ?? "";
  const parts = [
    "# Settings and commands\n\nSettings take effect at once. What belongs to a project, such as its jobs and the severity of rules, is in [`madx.json`](projects.md#madxjson).\n",
    markdownTable(
      ["Setting", "Default", "Meaning"],
      settings.map(([name, setting]) => [
        `\`${name}\``,
        `\`${JSON.stringify(setting.default)}\``,
        setting.markdownDescription ?? setting.description ?? "",
      ]),
    ),
    "## Commands\n\nAll are under **MAD-X** in the command palette, where they apply.\n",
    markdownTable(
      ["Command", "Id", "Key"],
      contributes.commands.map(({ command, title }) => [title, `\`${command}\``, keyOf(command)]),
    ),
  ];
  return { "docs/settings.md": await markdownPage("package.json", parts) };
}
