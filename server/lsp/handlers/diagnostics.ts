import { DiagnosticSeverity, type Diagnostic } from "vscode-languageserver";
import type { Finding } from "../../../core/checks";
import { stopsAtCalls, type Analysis } from "../../features";
import type { Part, ServerContext } from "../context";

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

export const diagnostics: Part = (context) => {
  const { connection, workspace, typing } = context;
  /** By path: what the diagnostics last sent were made from. */
  const sent = new Map<string, { source: WeakRef<object> | string; version: number | undefined; json: string }>();

  const publish = (path: string, source: Analysis | string, make: () => Diagnostic[]): void => {
    const last = sent.get(path);
    const version = context.versionOf(path);
    if (
      last &&
      last.version === version &&
      (typeof last.source === "string" ? last.source : last.source.deref()) === source
    )
      return;
    const list = make();
    const json = JSON.stringify(list);
    sent.set(path, { source: typeof source === "string" ? source : new WeakRef(source), version, json });
    if (version === undefined && json === (last?.json ?? "[]")) return;
    void connection.sendDiagnostics({
      uri: context.uriOf(path),
      diagnostics: list,
      ...(version === undefined ? {} : { version }),
    });
  };

  /** The files from whose diagnostics those of an unfinished statement are left out. */
  const heldBack = new Set<string>();
  typing.onRest = () => {
    for (const path of heldBack) sent.delete(path);
    heldBack.clear();
    workspace.announce();
  };

  workspace.onAnalysed(() => {
    const shown = new Set<string>();
    const show = (path: string, analysis: Analysis): void => {
      // Hints are seen only in an editor.
      const isShown = ({ place, severity }: Finding): boolean =>
        place.file.path === path && (severity !== "hint" || workspace.isOpen(path));
      publish(path, analysis, () => {
        const all = [...analysis.findings, ...stopsAtCalls(analysis)]
          .filter(isShown)
          .map((finding) => diagnosticOf(context, finding));
        const line = typing.lineIn(path) ?? -1;
        const settled = all.filter(({ range }) => line < range.start.line || line > range.end.line);
        if (settled.length < all.length) heldBack.add(path);
        return settled;
      });
    };
    for (const path of workspace.openPaths) {
      shown.add(path);
      const [analysis, failure] = [workspace.currentAnalysis(path), workspace.failureOf(path)];
      if (analysis) show(path, analysis);
      else if (failure) publish(path, failure, () => [plainError(failure, 0, 0)]);
    }
    for (const analysis of workspace.analyses) {
      for (const path of analysis.model.files.keys()) if (!shown.has(path) && shown.add(path)) show(path, analysis);
    }
    for (const [path, { message, problem, line, character }] of workspace.finder.configErrors) {
      if (shown.add(path))
        publish(path, message, () => [plainError(`This file is ignored: ${problem}`, line, character)]);
    }
    for (const path of sent.keys()) {
      if (shown.has(path)) continue;
      publish(path, "", () => []);
      sent.delete(path);
    }
  });
  return {};
};

export function diagnosticOf(context: ServerContext, { code, severity, message, place, related }: Finding): Diagnostic {
  const diagnostic: Diagnostic = {
    range: place.file.rangeOf(place),
    severity: SEVERITIES[severity],
    code,
    source: "madx",
    message,
  };
  if (related.length)
    diagnostic.relatedInformation = related.map((other) => ({
      location: context.locationOf(other.place),
      message: other.message,
    }));
  return diagnostic;
}

function plainError(message: string, line: number, character: number): Diagnostic {
  return {
    range: { start: { line, character }, end: { line, character: character + 1 } },
    severity: DiagnosticSeverity.Error,
    source: "madx",
    message,
  };
}
