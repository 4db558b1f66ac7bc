// The results of MATCH and of the last run.
import type { CodeLens, TextEdit } from "vscode-languageserver";
import { placeOf, planRun } from "../../../core/model";
import { UserError } from "../../../core/project";
import type { MatchParams } from "../../../protocol";
import { lastRunOf } from "../../../runner/madx";
import {
  matchedEdits,
  matchedValuesOf,
  matchesOfFile,
  matchLenses,
  runInSlices,
  strengthFileText,
  presentValues,
  twissesToKeep,
} from "../../features";
import type { Part } from "../context";
import { onNotification, onRequest } from "../requests";

/** Once typing has rested for this long, the results are computed for the next hover. */
const REST_MS = 250;

export const results: Part = (context) => {
  const { connection, workspace, client } = context;
  workspace.lastRunOf = lastRunOf;

  let timer: NodeJS.Timeout | undefined;
  const computeAll = (): void => {
    // A failure shows in the request that needs the results.
    for (const path of workspace.openPaths) void workspace.withResults(path).catch(() => {});
  };
  workspace.onAnalysed(() => {
    clearTimeout(timer);
    timer = setTimeout(computeAll, REST_MS).unref();
  });

  context.addCodeLenses(async (snapshot) => {
    if (!context.setting("lattice.codeLens", true)) return [];
    const uri = context.uriOf(snapshot.file.path);
    return (await runInSlices(matchLenses(snapshot)))!.flatMap(({ site, canApply, ...text }): CodeLens[] => {
      const { range } = context.locationOf(placeOf(site));
      const match: MatchParams = { uri, line: range.start.line };
      const apply = { title: "Apply matched values", command: "madx.match.apply", arguments: [match] };
      return [{ range, command: { ...text, command: "" } }, ...(canApply ? [{ range, command: apply }] : [])];
    });
  });

  onRequest(connection, "madx/matchedValues", async ({ uri, line }) => {
    const snapshot = await workspace.withResults(context.pathOf(uri));
    const { model, file } = snapshot;
    const block = matchesOfFile(snapshot).findLast(
      ({ match }) => file.positionAt(placeOf(match.site).start).line <= line,
    );
    if (!block) throw new UserError("Put the cursor into a MATCH.");
    const values = matchedValuesOf(model, block);
    if (!values) throw new UserError("The results of this MATCH are not known. Run the job first.");
    const changes: Record<string, TextEdit[]> = {};
    for (const edit of matchedEdits(model, block, values)) {
      const location = context.locationOf(edit);
      (changes[location.uri] ??= []).push({ range: location.range, newText: edit.text });
    }
    const isFromRun = values.every(({ value }) => value.grade === "last-run");
    return { edit: { changes }, text: strengthFileText(values), isFromRun };
  });

  onRequest(connection, "madx/runPlan", async ({ uri }) => {
    const { model } = await workspace.settled(context.pathOf(uri));
    return planRun(model, await runInSlices(twissesToKeep(model)));
  });

  onRequest(connection, "madx/variables", async ({ uri }) =>
    presentValues((await workspace.settled(context.pathOf(uri))).model),
  );

  onNotification(connection, "madx/ran", () => {
    computeAll();
    const refreshes = [
      client.workspace?.inlayHint?.refreshSupport && connection.languages.inlayHint.refresh(),
      client.workspace?.codeLens?.refreshSupport && connection.sendRequest("workspace/codeLens/refresh"),
    ];
    void Promise.allSettled(refreshes.filter((each) => each instanceof Promise));
    workspace.announce();
  });
  return {};
};
