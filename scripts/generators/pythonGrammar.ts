// Highlights MAD-X in the strings that Python passes to cpymad's `.input(…)`.
import type { GeneratedFiles } from "../generatedFiles";

const r = String.raw;
const name = "meta.embedded.block.madx";
const patterns = [{ include: "source.madx" }];
const quoted = { name: "string.quoted.python" };

// A statement need not end inside the string, so MAD-X gets only captures and `while` regions, which it cannot outrun.
function tripleQuoted(quotes: string): object {
  return {
    begin: `[rRfFuU]{0,2}${quotes}`,
    end: quotes,
    captures: { 0: quoted },
    patterns: [
      { match: `(.+?)(?=${quotes})`, captures: { 1: { name, patterns } } },
      { begin: "(?=.)", while: `^(?!.*${quotes})`, name, patterns },
    ],
  };
}

function singleQuoted(quote: string): object {
  return {
    match: r`([rRfFuU]{0,2}${quote})((?:\\.|[^${quote}\\])*)(${quote})`,
    captures: { 1: quoted, 2: { name, patterns }, 3: quoted },
  };
}

export function generate(): GeneratedFiles {
  const call = {
    begin: r`(\.)(input)(\()(?=\s*(?:$|[rRfFuU]{0,2}["']))`,
    beginCaptures: { 2: { name: "meta.function-call.generic.python" } },
    end: r`\)`,
    patterns: [
      ...['"""', "'''"].map(tripleQuoted),
      ...['"', "'"].map(singleQuoted),
      { include: "source.python#expression" },
    ],
  };
  const grammar = {
    scopeName: "python.madx.input",
    injectionSelector: `L:source.python -comment -string -${name}`,
    patterns: [call],
  };
  return { "syntaxes/python.generated.tmLanguage.json": `${JSON.stringify(grammar, null, 1)}\n` };
}
