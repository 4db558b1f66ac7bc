import { drawingOf, plotChoices, plotStatements, preparePlot } from "../../features";
import { dirname, fileSystem, isScriptName, join, UserError } from "../../../core/project";
import type { Part } from "../context";
import type { PlotParams } from "../../../protocol";
import { onRequest } from "../requests";

/** Each script beside a PostScript file is analysed until its job is found. */
const MOST_CANDIDATES = 20;

export const plots: Part = (context) => {
  context.addCodeLenses(({ model, file }) =>
    plotStatements(model, file.path).flatMap((statement, index) =>
      plotChoices(statement).map(({ title, run }) => ({
        range: file.rangeOf({ start: statement.offset, end: statement.offset }),
        command: {
          title,
          command: "madx.plot.draw",
          arguments: [{ uri: context.uriOf(file.path), index, run } satisfies PlotParams],
        },
      })),
    ),
  );
  onRequest(context.connection, "madx/plot", async ({ uri, index, folder }) => {
    const { model, file } = await context.workspace.settled(context.pathOf(uri));
    const statement = plotStatements(model, file.path)[index];
    if (!statement) throw new UserError("The PLOT statement is no longer there.");
    return preparePlot(model, statement, folder);
  });
  onRequest(context.connection, "madx/drawing", async ({ uri }) => {
    const path = context.pathOf(uri);
    for (const script of [...context.workspace.openPaths, ...scriptsIn(dirname(path))]) {
      // A script that cannot be read has not written the file.
      const snapshot = await context.workspace.settled(script).catch(() => undefined);
      const drawing = snapshot && drawingOf(snapshot.model, path);
      if (drawing) return drawing;
    }
    return null;
  });
  return {};
};

function scriptsIn(folder: string): string[] {
  return fileSystem()
    .list(folder)
    .map(({ name }) => join(folder, name))
    .filter(isScriptName)
    .slice(0, MOST_CANDIDATES);
}
