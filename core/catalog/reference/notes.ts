// The vocabulary in which the reference is written. All prose is Markdown.

/** The unit of a pure number. */
export const NUMBER = "1";
/** Stands in for the unit of a value that takes it from something else, such as the step of a varied parameter. */
export const VARIES = "*";

export interface Details {
  meaning: string;
  unit?: string;
  /** What each value, or each code, stands for. */
  values?: Record<string, string>;
  /** Set if only PTC reads it, or nothing does. */
  use?: "ptc" | "none";
  undocumented?: boolean;
}

/** A meaning, a meaning with its unit, or all the details. */
export type Note = string | [meaning: string, unit: string] | Details;
export type Notes = Record<string, Note>;

export interface Topic {
  summary: string;
  pitfalls?: string[];
  /** Runs without a warning after the small ring of test/madx/catalogRing.ts. */
  example?: string;
}

export interface Entry extends Topic {
  /** MAD-X knows the name and does nothing with it. */
  inert?: boolean;
  /** The attributes that most uses need, separated by blanks. */
  main?: string;
  attributes?: Notes;
}
export type Entries = Record<string, Entry>;

export function details(note: Note): Details {
  if (typeof note === "string") return { meaning: note };
  return Array.isArray(note) ? { meaning: note[0], unit: note[1] } : note;
}

function amend(notes: Notes, change: (note: Details) => Partial<Details>): Notes {
  const entries = Object.entries(notes).map(([name, note]) => [name, details(note)] as const);
  return Object.fromEntries(entries.map(([name, note]) => [name, { ...note, ...change(note) }]));
}

/** The same quantities, with each meaning put into a sentence about their use. */
export function reworded(notes: Notes, reword: (meaning: string) => string): Notes {
  return amend(notes, ({ meaning }) => ({ meaning: reword(meaning) }));
}

export function ptcOnly(notes: Notes): Notes {
  return amend(notes, ({ meaning }) => ({ meaning: `${meaning} Only PTC reads it.`, use: "ptc" }));
}

export function unread(notes: Notes): Notes {
  return amend(notes, ({ meaning }) => ({ meaning: `${meaning} Accepted, but without effect here.`, use: "none" }));
}

/** For what the manual leaves out, and only MAD-X's source or a run shows. */
export function undocumented(notes: Notes): Notes {
  return amend(notes, ({ meaning }) => ({ meaning: `${meaning} Not in the manual.`, undocumented: true }));
}

/** Several names that share one note. */
export function each(names: string, note: Note): Notes {
  return Object.fromEntries(names.split(" ").map((name) => [name, note]));
}

/** A command that MAD-X parses and does not implement. */
export function inert(purpose: string, attributes: Notes = {}): Entry {
  return { summary: `${purpose} MAD-X accepts it and does nothing.`, inert: true, attributes: unread(attributes) };
}
