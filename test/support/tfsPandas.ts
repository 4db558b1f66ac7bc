import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { python } from "./paths";

/** What tfs-pandas reads from each file, or null where it refuses one. */
export function readWithPandas(paths) {
  const output = execFileSync(python, [join(__dirname, "tfs_pandas.py"), ...paths], {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  return JSON.parse(output, (_, value) => (value?.float ? Number(value.float) : value));
}

/** Texts that pandas takes for no value. */
const MISSING = ["nil", "null"];

/** A table of ours in the same shape. */
export function asPandas({ headers, columns }) {
  const complex = (text) =>
    text
      .toLowerCase()
      .split(/(?<=\d)(?=[-+])/)
      .map(parseFloat);
  const value = (type, cell) => {
    if (type === "complex") return complex(cell);
    if (MISSING.includes(cell)) return null;
    return type === "boolean" ? Boolean(cell) : cell;
  };
  return {
    headers: Object.fromEntries(
      headers.map((header) => [header.name, header.type === "complex" ? complex(header.value) : header.value]),
    ),
    columns: Object.fromEntries(
      columns.map(({ name, type, values }) => [name, [...values].map((cell) => value(type, cell))]),
    ),
  };
}

/** The default parser of pandas drops the digits beyond 17, leading zeros included. */
export function differences(ours, theirs, place = "") {
  if (ours && theirs && typeof ours === "object") {
    return Object.keys({ ...ours, ...theirs }).flatMap((key) => differences(ours[key], theirs[key], `${place}/${key}`));
  }
  const close =
    typeof ours === "number" && typeof theirs === "number" && Math.abs(ours - theirs) <= 1e-12 * Math.abs(ours);
  return close || Object.is(ours, theirs) ? [] : [`${place}: ${ours} and ${theirs}`];
}
