import { extname, isAbsolute } from "node:path";
import { foldCase } from "../../../grammars";

/** A statement that may change what a CALL reads. Without a text it may do anything. */
interface Hazard {
  moment: number;
  text?: string;
  kind?: "system" | "builtName" | "chdir";
}

// Each CALL is held against each hazard.
const MOST_HAZARDS = 1000;

/** What a job does to files and to its working directory, in the order of the walk. */
export class Hazards {
  private readonly all = new Map<string, Hazard>();

  add(hazard: Hazard): void {
    const kept = this.all.size < MOST_HAZARDS ? hazard : { moment: hazard.moment };
    const key = kept.kind === "chdir" ? `${kept.moment}` : `${kept.kind} ${kept.text}`;
    if (!this.all.has(key)) this.all.set(key, kept);
  }

  shellMentions(name: string): boolean {
    return [...this.all.values()].some(({ text, kind }) => kind === "system" && text?.includes(foldCase(name)));
  }

  /** "written" if a statement before the CALL names its file; "unknown" if one that we cannot follow may change it. */
  effectOn(name: string, calledAt: number, repeats: boolean): "written" | "unknown" | undefined {
    const parts = foldCase(name)
      .split(/[\\/]/)
      .filter((part) => !/^\.*$/.test(part));
    const base = parts.at(-1) ?? "";
    const extension = extname(base);
    const earlier = [...this.all.values()].filter(({ moment }) => repeats || moment < calledAt);
    if (earlier.some(({ text, kind }) => text?.includes(kind === "builtName" ? extension : base))) return "written";
    const mayHarm = ({ text, kind, moment }: Hazard): boolean =>
      kind === "chdir"
        ? moment > calledAt && !isAbsolute(name)
        : text === undefined || (kind === "system" && parts.some((part) => text.includes(part)));
    return earlier.some(mayHarm) ? "unknown" : undefined;
  }
}
