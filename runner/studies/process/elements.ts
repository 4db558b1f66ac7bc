import { foldCase } from "../../../grammars";
import { numbersOf, textsOf, type Table } from "../../../grammars/tfs";
import { placesOf } from "../../../core/model";
import type { Filter, Selection } from "../format/common";
import type { At } from "../format/studyFile";
import type { JobProcess } from "./jobProcess";
import { didYouMean, suggest } from "../../../core/catalog";

/** One occurrence of an element. Names are in lower case. */
export interface ElementOccurrence {
  name: string;
  /** The name, and from the second occurrence on its number: `qf[2]`. */
  label: string;
  keyword: string;
  row: number;
}

/** The elements of the sequence in use, as the rows of one of MAD-X's tables. */
export class Elements {
  readonly all: ElementOccurrence[];
  private readonly byName = new Map<string, ElementOccurrence[]>();

  constructor(
    private readonly madx: JobProcess,
    readonly table: Table,
  ) {
    const keywords = textsOf(table, "keyword");
    this.all = (textsOf(table, "name") ?? []).map((written, row) => {
      const name = foldCase(written);
      const sameName = this.byName.get(name) ?? [];
      const label = sameName.length ? `${name}[${sameName.length + 1}]` : name;
      const place = { name, label, keyword: foldCase(keywords?.[row] ?? ""), row };
      sameName.push(place);
      this.byName.set(name, sameName);
      return place;
    });
  }

  /** From a TWISS, whose table has these columns besides NAME, KEYWORD and S. */
  static async of(madx: JobProcess, columns: string[] = []): Promise<Elements> {
    return new Elements(madx, await madx.optics(["name", "keyword", "s", ...columns]));
  }

  /** Every occurrence of a name, or the one that `name[n]` means. */
  find(written: string, at: At): ElementOccurrence[] {
    const [, name = "", occurrence] = /^(.*?)(?:\[(\d+)\])?$/s.exec(foldCase(written))!;
    const sameName = this.byName.get(name) ?? [];
    const found = occurrence ? sameName.filter((_, index) => index + 1 === Number(occurrence)) : sameName;
    if (found.length) return found;
    const hint = sameName.length ? "" : didYouMean(suggest(name, this.byName.keys()));
    throw this.madx.context.file.error(at, `the sequence in use has no element ${written}.${hint}`);
  }

  /** In the order of the selection. Of what a filter matches, only the places that `fit` are taken. */
  async select(
    selection: Selection,
    at: At,
    what: string,
    fits: (place: ElementOccurrence) => boolean,
  ): Promise<ElementOccurrence[]> {
    const { file } = this.madx.context;
    const chosen = new Set<ElementOccurrence>();
    for (const [index, entry] of selection.entries()) {
      const here = [...at, index];
      const found = typeof entry === "string" ? this.find(entry, here) : await this.matching(entry, here);
      const fitting = found.filter(fits);
      if (!fitting.length && typeof entry !== "string")
        throw file.error(here, `no ${what} matches ${describeFilter(entry)}.`);
      if (!fitting.length) throw file.error(here, `${found[0]!.name} is a ${found[0]!.keyword}, not a ${what}.`);
      for (const place of fitting) chosen.add(place);
    }
    return [...chosen];
  }

  /** MAD-X does the matching, so that a filter means what it means in SELECT. */
  private async matching(filter: Filter, at: At): Promise<ElementOccurrence[]> {
    for (const end of filter.range ? placesOf(filter.range) : []) if (!end.startsWith("#")) this.find(end, at);
    const keysOf = (table: Table): string[] => {
      const positions = numbersOf(table, "s");
      return textsOf(table, "name")?.map((name, row) => `${name} ${positions![row]}`) ?? [];
    };
    const matched = new Set(keysOf(await this.madx.session.table("twiss", { columns: ["name", "s"], rows: [filter] })));
    return keysOf(this.table).flatMap((key, row) => (matched.has(key) ? this.all[row]! : []));
  }
}

/** One place for each element, which may occur several times. */
export function distinct(places: ElementOccurrence[]): ElementOccurrence[] {
  const seen = new Set<string>();
  return places.filter(({ name }) => !seen.has(name) && seen.add(name));
}

export function describeFilter({ pattern, class: keyword, range }: Filter): string {
  const parts = [pattern && `the pattern ${pattern}`, keyword && `the class ${keyword}`, range && `the range ${range}`];
  const advice = /[|()+?]/.test(pattern ?? "") ? " (MAD-X's patterns have no |, +, ? or groups)" : "";
  return parts.filter(Boolean).join(" and ") + advice;
}
