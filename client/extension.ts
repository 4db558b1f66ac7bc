import type { ExtensionContext } from "vscode";
import { activateAssistance } from "./assistance/activate";
import { activateDebug } from "./debug/activate";
import { activateLanguage, stopLanguage } from "./language/activate";
import { activateLattice } from "./lattice/activate";
import { activateLiterate } from "./literate/activate";
import { activatePlots } from "./plots/activate";
import { activateRun } from "./run/activate";
import { activateSession } from "./session/activate";
import { activateStudies } from "./studies/activate";
import { activateTables } from "./tables/activate";
import { activateWelcome } from "./welcome/activate";

export function activate(context: ExtensionContext): void {
  activateAssistance(context);
  activateLanguage(context);
  activateRun(context);
  activateDebug(context);
  activateSession(context);
  activateTables(context);
  activatePlots(context);
  activateLattice(context);
  activateLiterate(context);
  activateStudies(context);
  activateWelcome(context);
}

export function deactivate(): Promise<void> {
  return stopLanguage();
}
