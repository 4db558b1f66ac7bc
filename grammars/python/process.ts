// What one `Madx()` is given, as texts of MAD-X.
import { textOf, type Piece } from "../madx";
import { FIELD, pieceAt } from "./strings";

export interface Input {
  pieces: Piece[];
  /** `text` is MAD-X as it is written. The others stand for something that Python does. */
  kind: "text" | "assignment" | "call" | "unseen";
  /** It stands in a branch or a loop. */
  mayNotRun: boolean;
}

/** cpymad drops comments by itself, before MAD-X reads the text. */
const COMMENT_OR_STRING = /"[^"]*"|'[^']*'|(?:!|\/\/).*|\/\*[^]*?(?:\*\/|$)/g;

export function withoutComments(text: string): string {
  return text.replace(COMMENT_OR_STRING, (match) => (/^["']/.test(match) ? match : match.replace(/[^\r\n]/g, " ")));
}

export class MadxProcess {
  readonly inputs: Input[] = [];

  constructor(
    /** The branches and loops that it was started in. */
    readonly depth: number,
    /** False if Python may have changed the working directory or made files, or the start is not in sight. */
    public knowsItsFiles: boolean,
  ) {}

  /** Python does something here that we do not follow. */
  addUnseen({ from }: { from: number }): void {
    if (this.inputs.at(-1)?.kind === "unseen") return;
    this.inputs.push({ kind: "unseen", mayNotRun: false, pieces: [pieceAt({ from, to: from }, `${FIELD};`)] });
  }

  add(kind: Input["kind"], pieces: Piece[], mayNotRun: boolean): void {
    const [start, end] = [pieces[0]!.start, pieces.at(-1)!.end];
    const text = textOf(pieces);
    const code = withoutComments(text).trimEnd();
    // A field at the start of a statement may hold any number of statements.
    const hidesStatements = code.split(FIELD).some((before, index, all) => {
      return index < all.length - 1 && (/[;}]\s*$/.test(before) || (index === 0 && !before.trim()));
    });
    if (hidesStatements) this.addUnseen({ from: start });
    // cpymad adds the last `;`, which is lost if a comment ends the text.
    const isEnded = code === "" || code.endsWith(";") || !withoutComments(`${text};`).endsWith(";");
    this.inputs.push({ kind, mayNotRun, pieces: isEnded ? pieces : [...pieces, pieceAt({ from: end, to: end }, ";")] });
    if (hidesStatements) this.addUnseen({ from: end });
  }
}
