import { LSPErrorCodes, ResponseError, type CancellationToken } from "vscode-languageserver";
import { runInSlices, unlessUnreadable } from "../../../features";
import type { Steps } from "../../../../core/model";
import type { SourceFile } from "../../../../core/project";
import type { ServerContext } from "../../context";

/** Does the work of a request with pauses for others, and stops when the client cancels it. */
export async function answer<T>(steps: Steps<T>, token: CancellationToken): Promise<T> {
  const result = await runInSlices(steps, () => !token.isCancellationRequested);
  if (result === undefined) throw new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled.");
  return result;
}

/** For requests that need the text alone, and so wait for no analysis. Markdown has its own outline and format. */
export function scriptAt(context: ServerContext, uri: string): SourceFile | undefined {
  const path = context.pathOf(uri);
  const { store } = context.workspace;
  const file = store.isMarkdown(path) || store.isPython(path) ? undefined : unlessUnreadable(() => store.load(path));
  return file?.otherLanguage ? undefined : file;
}
