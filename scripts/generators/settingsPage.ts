import type packageJson from "../../package.json";
import type { GeneratedFiles } from "../generatedFiles";
import { markdownPage, markdownTable } from "../markdownPage";
import { manifest } from "./manifest";

interface Setting {
  default: unknown;
  description?: string;
  markdownDescription?: string;
}

export async function generate(): Promise<GeneratedFiles> {
  const { contributes } = manifest() as typeof packageJson;
  const settings = contributes.configuration.flatMap(
    ({ properties }) => Object.entries(properties) as [string, Setting][],
  );
  const keyOf = (id: string): string =>
    contributes.keybindings
      .find(({ command }) => command === id)
      ?.key.replace(/\b[a-z]/g, (letter) => letter.toUpperCase()) ?? "";
  const parts = [
    "# Settings and commands\n\nTo change a setting, open VS Code's Settings (Ctrl+,) and search for `madx`. Changes take effect at once. The settings of a project, such as its jobs and the severity of rules, are in [`madx.json`](projects.md#madxjson).\n",
    markdownTable(
      ["Setting", "Default", "Meaning"],
      settings.map(([name, setting]) => [
        `\`${name}\``,
        `\`${JSON.stringify(setting.default)}\``,
        setting.markdownDescription ?? setting.description ?? "",
      ]),
    ),
    "## Commands\n\nOpen the Command Palette (Ctrl+Shift+P) and type **MAD-X**. It lists the commands that apply to the active file.\n",
    markdownTable(
      ["Command", "Id", "Key"],
      contributes.commands.map(({ command, title }) => [title, `\`${command}\``, keyOf(command)]),
    ),
  ];
  return { "docs/settings.md": await markdownPage("package.json", parts) };
}
