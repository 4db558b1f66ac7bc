import { parseScript } from "../../grammars/madx";
import { environmentOf, interpret, placeOf, type Answers, type Model } from "../model";
import { dirname, jobFor, locate, relative, SourceStore } from "../project";
import { inlineCode, joinParts, markdownOf } from "./markdown";
import { referenceOf } from "./reference";
import { withHtmlAsText } from "./html";
import type { Results } from "./blocks";

export interface DocumentRequest {
  /** Absolute. */
  path: string;
  text: string;
  /** Adds the files that the job calls. */
  follow?: boolean;
  /** Adds tables of the job's macros, knobs and sequences. */
  reference?: boolean;
  /** Adds what the last run printed and plotted. */
  results?: boolean;
  cwd?: string;
  /** The texts of editors, by path, which take the place of what is on disk. */
  unsaved?: Record<string, string>;
}

export function modelOf({ path, text, cwd, unsaved }: DocumentRequest, answers?: Answers[]): Model {
  const store = new SourceStore();
  for (const [file, overlay] of Object.entries({ ...unsaved, [path]: text })) store.setOverlay(locate(file), overlay);
  const job = { ...jobFor(path, cwd), isFragment: false };
  return interpret(job, { ...environmentOf(job, store), answers });
}

function calledFiles(model: Model, nameOf: (path: string) => string): string[] {
  const sections = [...model.files.values()]
    .slice(1)
    .map(({ file }) => joinParts(["***", `# File ${inlineCode(nameOf(file.path))}`, markdownOf(file.script)]));
  const followed = new Set(model.fileReferences.flatMap(({ site, file }) => (file ? [site] : [])));
  const unread = model.commands
    .filter(({ name, site }) => name === "call" && !followed.has(site))
    .map(({ site }) => {
      const { file, start, end } = placeOf(site);
      const place = `${nameOf(file.path)}:${file.positionAt(start).line + 1}`;
      return `- ${inlineCode(file.text.slice(start, end))} in ${inlineCode(place)}`;
    });
  if (unread.length) sections.push("***", "# Files that could not be read", [...new Set(unread)].join("\n"));
  return sections;
}

/** A script as a Markdown document. Nothing is executed or written. */
export function documentOf(request: DocumentRequest, results?: Results): string {
  const parts = [markdownOf(parseScript(request.text.replace(/\r(?!\n)/g, "\n")), results)];
  if (request.follow || request.reference) {
    const model = modelOf(request);
    const nameOf = (path: string): string => relative(dirname(model.job.file), path).replaceAll("\\", "/");
    if (request.follow) parts.push(...calledFiles(model, nameOf));
    if (request.reference) parts.push(referenceOf(model, nameOf));
  }
  const markdown = withHtmlAsText(joinParts(parts));
  return markdown && `${markdown}\n`;
}
