import { join } from "node:path";
import { expect, test } from "vitest";
import { tempFolder } from "../../test/support/paths";
import { documentOf } from "./document";

function documented(text, options, files = {}) {
  return documentOf({ path: join(tempFolder(files), "job.madx"), text, ...options });
}

/** The rows of the reference's tables, without their headings and places. */
function rows(...lines) {
  const all = documented(`${lines.join("\n")}\n`, { reference: true }).match(/^\| `.*/gm) ?? [];
  return all.map((row) =>
    row
      .replace(/ `job\.madx:\d+` \|/, "")
      .slice(2, -2)
      .trim(),
  );
}

test("following takes each called file once, in order, and names those that it cannot read", () => {
  const files = {
    "sub/a.madx": '! Text of a\ncall, file="b.str";\n',
    "b.str": "! Text of b\n",
    "c.str": "! Text of c\n",
  };
  const job = [
    'call, file="sub/a.madx";',
    "call, file=b.str;",
    'if (1 > 2) { call, file="c.str"; };',
    'call, file="gone";',
  ];
  const markdown = documented(job.join("\n"), { follow: true }, files);
  expect(markdown.match(/^(# |Text|- ).*/gm)).toEqual([
    ...["# File `sub/a.madx`", "Text of a", "# File `b.str`", "Text of b"],
    ...["# Files that could not be read", '- `call, file="gone";` in `job.madx:4`'],
  ]);
});

test("a job that calls itself is documented once", () => {
  expect(documented('! Only\ncall, file="job.madx";\n', { follow: true }).match(/Only/g)).toHaveLength(1);
});

test("knobs are what a user would turn", () => {
  const job = ["On_X = -1; ! Crossing |x|", "scale = 2*pi;", "helper = 2*pi;", "k := on_x*scale;", "const c = 1;"];
  const macro = ["m: macro = { inner = 1; };", "exec, m;", "on_x = 0;"];
  expect(rows(...job, ...macro)).toEqual(["`m` |", "`on_x` | `0` | Crossing \\|x\\|", "`scale` | `2*pi` |"]);
});

test("a comment belongs to one definition", () => {
  const job = ["! ## Section", "!-----", "! Two", "! lines", "!-----", "a = 1;", "b = 2; c = 3; ! Of c", "d = 4;"];
  const others = ["! Far away", "", "!*** Title ***", "f = 5;", "! g = 7;", "g = 6;", "/*", "! Hidden", "*/ h = 7;"];
  expect(rows(...job, ...others).map((row) => row.split("|")[2].trim())).toEqual([
    "Two lines",
    "",
    "Of c",
    "",
    "",
    "",
    "",
  ]);
});

test("macros show their parameters, and sequences and used lines their lengths", () => {
  expect(
    rows(
      ...["! Fits the tunes", "fit(QX, QY): macro = {", "  value, qx; ! Not this", "};"],
      ...["show_all: macro = { ! Prints", "  value, pi;", "};"],
      ...["d: drift, l=1.5;", "s: sequence, l=2*5; ! The ring", "endsequence;"],
      ...[
        "r: sequence, l=1+%(u)s;",
        "endsequence;",
        "arc: line=(4*d);",
        "spare: line=(d);",
        "beam; use, sequence=arc;",
      ],
    ),
  ).toEqual([
    ...["`fit(QX, QY)` | Fits the tunes", "`show_all` | Prints"],
    ...["`s` | 10 | The ring", "`r` | unknown |", "`arc` | 6 |", "`spare` |  |"],
  ]);
});

test.each([
  [
    "statements that are commented out stay code",
    "!q: quadrupole,\n!  l=1; ! old\n! twiss;\n",
    "```madx\n!q: quadrupole,\n!  l=1; ! old\n! twiss;\n```\n",
  ],
  ["a sentence that ends in a semicolon is prose", "! Set the tunes, then match;\n", "Set the tunes, then match;\n"],
  ["short lines keep their ends", "! 0: off\n! 1: on\n", "0: off  \n1: on\n"],
  ["a product is no emphasis", "! K1*L*2\n", "K1\\*L\\*2\n"],
])("%s", (_, text, markdown) => {
  expect(documentOf({ path: "/job.madx", text })).toBe(markdown);
});
