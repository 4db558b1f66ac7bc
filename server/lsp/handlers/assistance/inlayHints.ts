import { lastRunHints, positionHints, selectionHints, valueHints } from "../../../features";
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
      return [
        ...(context.setting("inlayHints.values", true) ? valueHints(snapshot, span) : []),
        ...(context.setting("inlayHints.values", true)
          ? [...selectionHints(snapshot, span), ...lastRunHints(snapshot)]
          : []),
        ...(context.setting("inlayHints.positions", true) ? positionHints(snapshot, span) : []),
      ]
        .filter(({ offset }) => span.start <= offset && offset <= span.end)
        .sort((a, b) => a.offset - b.offset)
        .map(({ offset, label, tooltip }) => ({
          position: file.positionAt(offset),
          label,
          tooltip,
          paddingLeft: true,
        }));
    }),
  );
  return { inlayHintProvider: true };
};
