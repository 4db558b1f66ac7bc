import { ErrorCodes, ResponseError } from "vscode-languageserver";
import {
  plotChoices,
  plotStatements,
  preparePlot,
  type PlotParams,
  type PlotResult,
} from "../../features/plots/statements";
import { describeError, UserError } from "../../../core/project/userError";
import type { Part } from "../context";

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
  context.connection.onRequest(
    "madx/plot",
    async ({ uri, index, folder }: PlotParams): Promise<PlotResult | ResponseError> => {
      const { model, file } = await context.workspace.settled(context.pathOf(uri));
      try {
        const statement = plotStatements(model, file.path)[index];
        if (!statement) throw new UserError("The PLOT statement is no longer there.");
        return preparePlot(model, statement, folder);
      } catch (error) {
        return new ResponseError(ErrorCodes.InvalidParams, describeError(error));
      }
    },
  );
  return {};
};
