import { UserError } from "../../core/project";

/** Reads `NAME=VALUE` words, as `--set` and `--param` take them. */
export function parseAssignments(words: string[]): Record<string, string> {
  return Object.fromEntries(
    words.map((word) => {
      const [, name, value] = /^\s*([^\s=]+)\s*=\s*([^]*?)\s*$/.exec(word) ?? [];
      if (!name || value === undefined) throw new UserError(`"${word.trim()}" is not of the form NAME=VALUE.`);
      return [name, value];
    }),
  );
}
