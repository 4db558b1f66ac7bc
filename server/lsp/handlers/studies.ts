import { StudyNames } from "../../../runner/studies";
import type { Part } from "../context";
import { onRequest } from "../requests";

export const studies: Part = (context) => {
  const { connection } = context;
  onRequest(
    connection,
    "madx/study/problems",
    ({ uri, text }) => StudyNames.of(context.pathOf(uri), text)?.problems() ?? [],
  );
  onRequest(
    connection,
    "madx/study/completions",
    ({ uri, text, offset }) => StudyNames.of(context.pathOf(uri), text)?.completions(offset) ?? null,
  );
  return {};
};
