import { findCommand } from "./catalog";

/** What the text of a string attribute names. */
export type AttributeRole =
  | "sequence"
  | "element"
  | "class"
  | "range"
  | "table"
  | "column"
  | "inputFile"
  | "outputFile"
  | "variable"
  | "macro"
  | "beta0"
  | "pattern";

/** An entry is an attribute of any command, or `command.attribute`, which takes precedence. */
const entriesByRole: Record<AttributeRole | "none", string> = {
  sequence: "sequence period next_sequ twiss.line extract.newname",
  element: "element from refpos refnode cycle.start extract.to replace.by",
  class: "class",
  range: "range place",
  table: `table ptc_table summary_table sectortable fromerrtable twiss.save
    correct.orbit correct.model correct.target beam1tab beam2tab`,
  column: "column haxis vaxis vaxis1 vaxis2 vaxis3 vaxis4 name_col x_col y_col",
  inputFile: `call.file readtable.file readmytable.file copyfile.file renamefile.file removefile.file sxfread.file
    sddsin.file ptc_script.file halofile trueprofile offsetelem`,
  outputFile: `file filename summary_file sectorfile eigenfile knobfile jacfile clist mlist
    assign.echo copyfile.to renamefile.to`,
  variable: "vary.name fix.name add2expr.var setvars_knob.knob fill_knob.knob ripple.variable",
  macro: "use_macro.name",
  beta0: "beta0 savebeta.label",
  pattern: "pattern",
  // These are stems from which MAD-X builds file names, or it does not read them.
  none: `plot.file track.file ptc_track.file ptc_trackline.file save_state.file seterr.file setcorr.file readcorr.file
    getorbit.file getkick.file getdisp.file dumpsequ.file`,
};

const roles = new Map(
  Object.entries(entriesByRole).flatMap(([role, entries]) =>
    entries.split(/\s+/).map((entry) => [entry, role === "none" ? undefined : (role as AttributeRole)] as const),
  ),
);

/** Both names in lower case; for an element, `command` is its built-in class. */
export function attributeRole(command: string, attribute: string): AttributeRole | undefined {
  const type = findCommand(command)?.attributes.get(attribute)?.type;
  if (type !== "string" && type !== "stringArray") return undefined;
  const specific = `${command}.${attribute}`;
  return roles.get(roles.has(specific) ? specific : attribute);
}
