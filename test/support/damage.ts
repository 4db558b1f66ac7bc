import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { root } from "./paths";

const folder = join(root, "test/conformance");
export const samples = readdirSync(folder)
  .filter((file) => file.endsWith(".json"))
  .flatMap((file) => JSON.parse(readFileSync(join(folder, file), "utf8")).map(({ source }) => source));

const SCRAPS = [
  ..."{}();,:=\"'!\n\n\t *-&$%#[]<>|^/.\r\u2212\ufeff",
  "/*",
  "*/",
  "//",
  ":=",
  "->",
  "if (a > 0) {",
  "else",
  "macro",
  "line",
  "exec, ",
  "0x",
  "%(x)s",
  "{{ y }}",
  "{% z %}",
  "table(",
  "q: sequence, l=1;\n",
  "stop;",
  "",
];

/** A few conformance cases in a row. */
export const scripts = fc
  .array(fc.constantFrom(...samples), { minLength: 1, maxLength: 4 })
  .map((parts) => parts.join(""));

/** Each is a function that changes a text somewhere. */
export const edits = fc
  .tuple(fc.nat(10_000), fc.nat(6), fc.constantFrom(...SCRAPS))
  .map(([at, length, scrap]) =>
    Object.assign(
      (text) => text.slice(0, at % (text.length + 1)) + scrap + text.slice((at % (text.length + 1)) + length),
      { toString: () => JSON.stringify([at, length, scrap]) },
    ),
  );
