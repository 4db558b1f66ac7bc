import { commands, type ExtensionContext } from "vscode";
import { reportingErrors } from "../notifications";
import { drawPlot } from "./drawPlot";
import { registerPostScriptEditor } from "./postScript";
import type { PlotParams } from "../../protocol";

export function activatePlots(context: ExtensionContext): void {
  context.subscriptions.push(
    registerPostScriptEditor(context),
    commands.registerCommand("madx.plot.draw", (params: PlotParams) =>
      reportingErrors(() => drawPlot(context, params)),
    ),
  );
}
