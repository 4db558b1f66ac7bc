// A lattice file holds tens of thousands of one-line definitions. Parsing and marking each would cost a fifth of the
// LHC job's time, so in a large file they are skipped in groups, and parsed only when there is a reason.
import { readChunk, scriptOfChunks, type Chunk, type Script } from "../../../grammars/madx";
import { commandNames } from "../../../core/catalog";

const [LARGE_FILE, LINES_PER_GROUP, LONGEST_LINE] = [50_000, 50, 2000];

const NAME = String.raw`(?!(?:${commandNames().join("|")}|shared)[^\w.$#]|line|macro)[a-z][\w.$#]*[ \t]*`;
const PLAIN = String.raw`[^;{}"'!/%\n]*`;
// `{name}` may be a template's placeholder.
const VALUES = String.raw`${PLAIN}(?:(?:\/(?![/*])|\{(?![a-z_]\w*[:}])${PLAIN}\})${PLAIN})*`;
const DEFINITION = String.raw`(?:(?:const|real|int)[ \t]+)*${NAME}(?:(?::[ \t]*${NAME})?(?:,${VALUES})?|:?=${VALUES});`;
const GROUP = new RegExp(
  String.raw`^(?:[ \t\r]*(?:${DEFINITION}[ \t\r]*)?(?:(?:!|\/\/)[^\n]*)?\n){2,${LINES_PER_GROUP}}`,
  "i",
);
const skipped = new WeakSet<Chunk>();

export const isSkipped = (chunk: Chunk): boolean => skipped.has(chunk);

/** As parseScript, but a skipped group is one chunk that holds nothing but a comment. */
export function skimScript(text: string): Script {
  const chunks: Chunk[] = [];
  let mayBeSkipped = text.length > LARGE_FILE;
  for (let start = 0; start < text.length; start += chunks.at(-1)!.length) {
    // The bound keeps an enormous line from the pattern's stack.
    const length = mayBeSkipped && GROUP.exec(text.slice(start, start + LINES_PER_GROUP * LONGEST_LINE))?.[0].length;
    const chunk: Chunk = length ? skippedChunk(length) : readChunk(text, start, {}, false);
    // Otherwise MAD-X may join the next lines to this one.
    if (chunk.lastCharacter) mayBeSkipped = text.length > LARGE_FILE && chunk.lastCharacter === ";";
    chunks.push(chunk);
  }
  return scriptOfChunks(text, chunks);
}

function skippedChunk(length: number): Chunk {
  const comments = [{ kind: "block", start: 0, end: length, startsLine: true } as const];
  const chunk = { ...readChunk(";", 0, {}, false), length, comments };
  skipped.add(chunk);
  return chunk;
}
