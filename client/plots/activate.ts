import { commands, type ExtensionContext } from "vscode";
import { reportingErrors } from "../notifications";
import { drawPlot } from "./drawPlot";
import type { PlotParams } from "../../protocol";

export function activatePlots(context: ExtensionContext): void {
  context.subscriptions.push(
    commands.registerCommand("madx.plot.draw", (params: PlotParams) =>
      reportingErrors(() => drawPlot(context, params)),
    ),
  );
}
