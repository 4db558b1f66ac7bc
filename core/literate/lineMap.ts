/** A line of the script is looked for this far ahead. Fences, banners and results lie in between. */
const LOOK_AHEAD = 60;

const wordsOf = (line: string): string => line.replace(/&lt;|\W/g, "");

/** The line of a script's Markdown that shows a line of the script, or the last one before it that is shown. */
export function markdownLineOf(script: string, markdown: string, line: number): number {
  const shown = markdown.split("\n");
  let found = -1;
  for (const words of script.split("\n", line + 1).map(wordsOf)) {
    const ahead = words ? shown.slice(found + 1, found + LOOK_AHEAD) : [];
    found += 1 + ahead.findIndex((each) => wordsOf(each) === words);
  }
  return Math.max(0, found);
}
