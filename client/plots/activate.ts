import { commands, type ExtensionContext } from "vscode";
import type { PlotParams } from "../../server/features/plots/statements";
import { reportingErrors } from "../notifications";
import { drawPlot } from "./drawPlot";

export function activatePlots(context: ExtensionContext): void {
  context.subscriptions.push(
    commands.registerCommand("madx.plot.draw", (params: PlotParams) =>
      reportingErrors(() => drawPlot(context, params)),
    ),
  );
}
