import { PythonFile } from "../../../core/project";
import {
  CodeActionKind,
  type CodeAction,
  type CodeActionParams,
  type Command,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { compatibleFixes, editsOf, ignoreComment, type Finding, type Fix } from "../../../core/checks";
import type { Part, ServerContext } from "../context";
import { diagnosticOf } from "./diagnostics";
import { mappingActions } from "./pathMappings";

const FIX_ALL = `${CodeActionKind.SourceFixAll}.madx`;
const APPLY_FIX = "madx.applyFix";
const MAX_FINDINGS = 20;

export const codeActions: Part = (context) => {
  const { connection, client } = context;
  const support = client.textDocument?.codeAction;
  if (support?.codeActionLiteralSupport) {
    connection.onCodeAction((params) => actionsAt(context, params));
    return { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL] } };
  }
  // Such a client knows only commands. One that says nothing of code actions may still look for their edits.
  connection.onCodeAction(async (params) =>
    (await actionsAt(context, params)).map((action): Command => ({
      ...(!support && action),
      title: action.title,
      command: APPLY_FIX,
      arguments: [action.edit],
    })),
  );
  connection.onExecuteCommand(async ({ command, arguments: [edit] = [] }) => {
    if (command === APPLY_FIX) await connection.workspace.applyEdit(edit as WorkspaceEdit);
  });
  return { codeActionProvider: true, executeCommandProvider: { commands: [APPLY_FIX] } };
};

async function actionsAt(
  context: ServerContext,
  { textDocument, range, context: { only } }: CodeActionParams,
): Promise<CodeAction[]> {
  const { file, findings, model } = await context.workspace.settled(context.pathOf(textDocument.uri));
  if (file instanceof PythonFile) return [];
  const own = findings.filter(({ place }) => place.file.path === file.path);
  const editOf = (edits: Fix["edits"]): WorkspaceEdit => ({
    changes: { [textDocument.uri]: edits.map((edit) => ({ range: file.rangeOf(edit), newText: edit.text })) },
  });
  const isAskedFor = (kind: string): boolean | undefined => only?.some((asked) => `${kind}.`.startsWith(`${asked}.`));
  if (isAskedFor(FIX_ALL)) {
    const edits = editsOf(compatibleFixes(own));
    return edits.length ? [{ title: "Apply all safe fixes", kind: FIX_ALL, edit: editOf(edits) }] : [];
  }
  if (isAskedFor(CodeActionKind.QuickFix) === false) return [];

  const actionOf = (finding: Finding, { title, edits, isSafe }: Fix): CodeAction => ({
    title,
    kind: CodeActionKind.QuickFix,
    // "Auto Fix" applies the preferred action without showing it.
    isPreferred: isSafe,
    diagnostics: [diagnosticOf(context, finding)],
    edit: editOf(edits),
  });
  const ignoring = ({ code, place }: Finding): Fix => ({
    title: `Ignore ${code} on this line`,
    edits: [ignoreComment(file, place.start, code)],
    isSafe: false,
  });
  const [start, end] = [file.offsetAt(range.start), file.offsetAt(range.end)];
  const here = own.filter(({ place }) => place.start <= end && start <= place.end).slice(0, MAX_FINDINGS);
  const mappings = await Promise.all(here.map((finding) => mappingActions(context, model, finding)));
  return [
    ...mappings.flat(),
    ...here.flatMap((finding) => (finding.fix ? [actionOf(finding, finding.fix)] : [])),
    ...here.map((finding) => actionOf(finding, ignoring(finding))),
  ];
}
