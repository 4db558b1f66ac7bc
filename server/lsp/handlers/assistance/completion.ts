import {
  CompletionItemTag,
  InsertTextFormat,
  type CompletionItem,
  type TextDocumentPositionParams,
} from "vscode-languageserver";
import { PythonFile } from "../../../../core/project";
import { scriptOfMarkdown } from "../../../../grammars/markdown";
import { completionsAt, describe, TRIGGER_CHARACTERS, type NamedThing } from "../../../features";
import type { Part } from "../../context";
import { isExtension } from "./isExtension";
import { quietly } from "./quietly";
import { markupFor } from "../../markup";

const COMMANDS = { complete: "editor.action.triggerSuggest", signature: "editor.action.triggerParameterHints" };

export const completion: Part = (context) => {
  const { connection, client, workspace } = context;
  const { snippetSupport, insertReplaceSupport, labelDetailsSupport, documentationFormat } =
    client.textDocument?.completion?.completionItem ?? {};
  // An editor shows one list at a time, so its items need not each carry the place.
  let asked: TextDocumentPositionParams | undefined;

  connection.onCompletion(
    quietly(null, async (params) => {
      const path = context.pathOf(params.textDocument.uri);
      if (workspace.store.isMarkdown(path) && !isInFence(workspace.store.overlayOf(path) ?? "", params.position.line))
        return null;
      const { snapshot, offset } = await context.at(params);
      if (snapshot.file instanceof PythonFile && snapshot.file.offsetInString(params.position) === undefined)
        return null;
      const found = completionsAt(snapshot, offset, params.context?.triggerCharacter);
      if (!found) return null;
      asked = params;
      const insert = snapshot.file.rangeOf({ start: found.start, end: offset });
      const where = insertReplaceSupport ? { insert, replace: snapshot.file.rangeOf(found) } : { range: insert };
      const items = found.items.map(
        ({ label, kind, detail, thing, text, snippet, then, isIdle }, index): CompletionItem => {
          const template = snippetSupport ? snippet : undefined;
          return {
            label,
            kind,
            detail,
            sortText: String(index).padStart(3, "0"),
            textEdit: { ...where, newText: template ?? text ?? label },
            data: thing,
            ...(labelDetailsSupport && { labelDetails: { description: detail } }),
            ...(found.lead && { filterText: found.lead + label }),
            ...(template && { insertTextFormat: InsertTextFormat.Snippet }),
            ...(isIdle && { tags: [CompletionItemTag.Deprecated] }),
            ...(then && isExtension(client) && { command: { title: "", command: COMMANDS[then] } }),
          };
        },
      );
      return { isIncomplete: found.isIncomplete, items };
    }),
  );

  connection.onCompletionResolve(async (item) => {
    const thing = item.data as NamedThing | undefined;
    if (!asked || typeof thing?.key !== "string") return item;
    const { snapshot, offset } = await context.at(asked);
    const value = describe(
      { snapshot, scope: snapshot.scopeAt(offset), sites: [], uriOf: (path) => context.uriOf(path) },
      thing,
    );
    return value ? { ...item, documentation: markupFor(documentationFormat, value) } : item;
  });

  return {
    completionProvider: {
      triggerCharacters: TRIGGER_CHARACTERS,
      resolveProvider: true,
      completionItem: { labelDetailsSupport: true },
    },
  };
};

/** Prose and an empty line in a fence are both blank to the script, so a word is put on the line to tell them apart. */
function isInFence(markdown: string, line: number): boolean {
  const lines = markdown.split(/\r\n|\r|\n/, line + 1);
  const last = lines.pop() ?? "";
  const script = scriptOfMarkdown([...lines, /^[\s>]*$/.test(last) ? `${last}word` : last].join("\n"));
  return script.slice(script.lastIndexOf("\n") + 1).trim() !== "";
}
