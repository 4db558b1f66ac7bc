// The quick fixes for a folder that is not on this machine.
import { CodeActionKind, type CodeAction, type WorkspaceEdit } from "vscode-languageserver";
import type { Finding } from "../../../core/checks";
import type { Model } from "../../../core/model";
import {
  CONFIG_NAME,
  dirname,
  findConfigPath,
  firstMissing,
  isUnder,
  join,
  locate,
  mappingsAmong,
  mappingTo,
  readText,
  relative,
  UserError,
  withMapping,
  type PathMapping,
} from "../../../core/project";
import type { MissingFolder } from "../../../protocol";
import type { Part, ServerContext } from "../context";
import { onRequest } from "../requests";
import { isExtension } from "./assistance/isExtension";
import { diagnosticOf } from "./diagnostics";

const MAX_COPIES = 3;

export const pathMappings: Part = (context) => {
  onRequest(context.connection, "madx/mapFolder", ({ job, names, copy }) => {
    const mapping = mappingTo(locate(copy), names);
    if (!mapping) throw new UserError(`${copy} holds none of the missing files, such as ${names[0]}.`);
    return editOf(context, job, mapping);
  });
  return {};
};

export async function mappingActions(context: ServerContext, model: Model, finding: Finding): Promise<CodeAction[]> {
  const { code, sharedCause: root } = finding;
  const names = code === "missing-file" && root ? namesUnder(model, root) : [];
  if (names.length === 0) return [];
  const { file: job } = model.job;
  const isOurs = isExtension(context.client);
  const common = { kind: CodeActionKind.QuickFix, diagnostics: [diagnosticOf(context, finding)] };
  const copies = mappingsAmong(await context.workspace.finder.scripts(), names).slice(0, MAX_COPIES);
  const found = copies.map((mapping): CodeAction => {
    const { uri, edit } = editOf(context, job, mapping);
    const copy = relative(dirname(context.pathOf(uri)), mapping.to);
    const title = `Read ${mapping.from} from ${copy || "the project's folder"}`;
    return {
      ...common,
      title,
      edit,
      ...(isOurs && { command: { title, command: "madx.saveConfig", arguments: [uri] } }),
    };
  });
  const title = "Choose the local copy of this folder…";
  const command = { title, command: "madx.mapFolder", arguments: [{ job, names } satisfies MissingFolder] };
  return isOurs ? [...found, { ...common, title, command }] : found;
}

/** As a mapping must match them: as they are written, or else where their links lead. */
function namesUnder(model: Model, root: string): string[] {
  const names = model.incidents.of("missing-file").flatMap(({ name, path }) => {
    if (path === root || firstMissing(path) !== root) return [];
    return (locate(name.replaceAll("\\", "/"), model.job.cwd) === path ? name : path).replaceAll("\\", "/");
  });
  return [...new Set(names)];
}

/** A new madx.json goes to the top of the workspace, where it serves every job. */
function editOf(context: ServerContext, job: string, mapping: PathMapping): { uri: string; edit: WorkspaceEdit } {
  const existing = findConfigPath(dirname(job));
  const top = context.workspace.finder.folders.find((folder) => isUnder(folder, job)) ?? dirname(job);
  const path = existing ?? join(top, CONFIG_NAME);
  const uri = context.uriOf(path);
  const old = existing ? readText(existing).text : "";
  const range = { start: { line: 0, character: 0 }, end: { line: old ? old.split("\n").length : 0, character: 0 } };
  const edits = [{ range, newText: withMapping(path, old, mapping) }];
  if (existing) return { uri, edit: { changes: { [uri]: edits } } };
  return {
    uri,
    edit: {
      documentChanges: [
        { kind: "create", uri },
        { textDocument: { uri, version: null }, edits },
      ],
    },
  };
}
