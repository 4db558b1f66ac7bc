import type { Word } from "../../../grammars/madx";
import { findCommand, type CommandFacts } from "../../../core/catalog";
import type { Model } from "../../../core/model";
import type { Access, Occurrence, OccurrenceKind } from "./occurrence";

export type Details = Omit<Partial<Occurrence>, keyof Word | "kind">;

/** What MAD-X appends to a name: for the ends of a sequence, and for the slices of MAKETHIN. */
const END_SUFFIX = /\$(?:start|end)$/;
const SLICE_SUFFIX = /(?:\.\.\d+|_(?:den|dex|en|ex|bo))+$/;

/** Gathers the occurrences of one statement. The model settles what syntax leaves open. */
export class Collector {
  readonly found: Occurrence[] = [];

  constructor(
    readonly model: Model,
    private readonly base: number,
  ) {}

  add({ start, end, text, key }: Word, kind: OccurrenceKind, access: Access = "read", details?: Details): void {
    if (key) this.found.push({ start: this.base + start, end: this.base + end, text, key, kind, access, ...details });
  }

  /** Where an element, a sequence or a line may stand. */
  addMember(word: Word, access: Access = "read", details?: Details): void {
    const { elements } = this.model;
    const end = word.key.search(END_SUFFIX);
    if (end > 0) return this.add(partOf(word, 0, end), "sequence", access, details);
    if (elements.getByKey(word.key)) return this.add(word, "element", access, details);
    if (this.isSequence(word.key)) return this.add(word, "sequence", access, details);
    const slice = word.key.search(SLICE_SUFFIX);
    const isSlice = slice > 0 && elements.has(word.key.slice(0, slice));
    this.add(isSlice ? partOf(word, 0, slice) : word, "element", access, details);
  }

  isSequence(key: string): boolean {
    return Boolean(this.model.sequences.getByKey(key) ?? this.model.lines.getByKey(key));
  }

  factsOf(owner: string): CommandFacts | undefined {
    return findCommand(owner) ?? (this.model.elements.getByKey(owner) ?? this.model.blocks.getByKey(owner))?.facts;
  }

  /** For a word that may name anything. */
  kindOf(key: string): OccurrenceKind | undefined {
    const { model } = this;
    if (model.elements.getByKey(key)) return "element";
    if (this.isSequence(key)) return "sequence";
    if (model.variables.getByKey(key)) return "variable";
    if (model.macros.getByKey(key)) return "macro";
    if (model.blocks.getByKey(key)) return "block";
    if (model.tables.getByKey(key)) return "table";
    return model.labels.getByKey(key) ? "label" : undefined;
  }
}

/** Some characters of a word. Where its text is not that of its source, as in an expansion, the span stays whole. */
export function partOf(word: Word, from: number, to = word.text.length): Word {
  const isVerbatim = word.end - word.start === word.text.length;
  return {
    start: isVerbatim ? word.start + from : word.start,
    end: isVerbatim ? word.start + to : word.end,
    text: word.text.slice(from, to),
    key: word.key.slice(from, to),
  };
}
