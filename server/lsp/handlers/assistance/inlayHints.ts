import { lastRunHints, positionHints, selectionHints, valueHints, type Hint } from "../../../features";
import type { Part } from "../../context";
import { withRefresh } from "./refresh";
import { quietly } from "./quietly";

export const inlayHints: Part = (context) => {
  const { inlayHint } = context.connection.languages;
  const canRefresh = context.client.workspace?.inlayHint?.refreshSupport;
  const settled = withRefresh(context, canRefresh ? () => inlayHint.refresh() : undefined);
  inlayHint.on(
    quietly(null, async ({ textDocument, range }, token) => {
      await settled(textDocument.uri);
      const snapshot = await context.workspace.withResults(context.pathOf(textDocument.uri));
      if (token.isCancellationRequested) return null;
      const { file } = snapshot;
      const span = { start: file.offsetAt(range.start), end: file.offsetAt(range.end) };
      const values = (): Hint[] => {
        const printed = lastRunHints(snapshot);
        // What MAD-X has printed takes the place of our values in that statement.
        const own = valueHints(snapshot, span).filter(
          ({ offset }) => !printed.some((hint) => hint.replacesFrom < offset && offset <= hint.offset),
        );
        return [...own, ...selectionHints(snapshot, span), ...printed];
      };
      return [
        ...(context.setting("inlayHints.values", true) ? values() : []),
        ...(context.setting("inlayHints.positions", true) ? positionHints(snapshot, span) : []),
      ]
        .filter(({ offset }) => span.start <= offset && offset <= span.end)
        .sort((a, b) => a.offset - b.offset)
        .map(({ offset, label, tooltip }) => ({
          position: file.positionAt(offset),
          // The marks set a hint apart from the code around it.
          label: `‹${label}›`,
          tooltip,
          paddingLeft: true,
        }));
    }),
  );
  return { inlayHintProvider: true };
};
