import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { documentOf } from "./document";

const exported = (text) => documentOf({ path: "/job.madx", text }).trimEnd();

test.each([
  ["! <script>alert(1)</script>", "&lt;script>alert(1)&lt;/script>"],
  ['! see <img src=x onerror="f()"> and <!-- this -->', 'see &lt;img src=x onerror="f()"> and &lt;!-- this -->'],
  ["! the mean <x> of \\<y>, if a < b", "the mean &lt;x> of &lt;y>, if a < b"],
  ["! `<b>` at <https://cern.ch> for $a<b$", "`<b>` at <https://cern.ch> for $a< b$"],
  ["! ```\n! <b>\n! ```\nif (a<b) { c = 1; }", "```\n<b>\n```\n\n```madx\nif (a<b) { c = 1; }\n```"],
])("HTML stays text in %j", (script, markdown) => expect(exported(script)).toBe(markdown));

test("no mixture of marks brings HTML into an export", () => {
  const marks = [
    "<script>",
    "<!--",
    "-->",
    "`",
    "```",
    "$",
    "\\",
    "|",
    "\n! ",
    "\n!\n! ",
    "    ",
    "- ",
    "> ",
    "](",
    ")",
  ];
  const property = fc.property(fc.array(fc.constantFrom(...marks, "\na=1;\n! "), { maxLength: 14 }), (parts) => {
    expect(new MarkdownIt({ html: true }).render(exported(`! ${parts.join("")}`))).not.toMatch(/<script|<!--/);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
