import { plotChoices, plotStatements, preparePlot } from "../../features";
import { UserError } from "../../../core/project";
import type { Part } from "../context";
import type { PlotParams } from "../../../protocol";
import { onRequest } from "../requests";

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
  return {};
};
