import { isUnfinished } from "../../../grammars/madx";
import { filesCalledByText } from "../../../core/project";
import { cellStarts, statementAround } from "../../../runner/madx";
import type { Part } from "../context";
import { onRequest } from "../requests";

/** What the editor must know of a text to send it to a live session. No job is analysed for it. */
export const sessionText: Part = ({ connection }) => {
  onRequest(connection, "madx/text/cellStarts", ({ text }) => cellStarts(text));
  onRequest(connection, "madx/text/statementAt", ({ text, offset }) => statementAround(text, offset) ?? null);
  onRequest(connection, "madx/text/isUnfinished", ({ text }) => isUnfinished(text));
  onRequest(connection, "madx/text/calledFiles", ({ text, cwd }) => [...filesCalledByText(text, cwd)]);
  return {};
};
