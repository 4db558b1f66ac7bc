import { ProgressLocation, window } from "vscode";

/** Shows a notification with a Cancel button while `work` runs. Undefined if the user cancels. */
export async function withCancellableProgress<T>(
  title: string,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T | undefined> {
  const controller = new AbortController();
  try {
    const options = { location: ProgressLocation.Notification, title, cancellable: true };
    return await window.withProgress(options, (_, token) => {
      token.onCancellationRequested(() => controller.abort());
      return work(controller.signal);
    });
  } catch (error) {
    if (controller.signal.aborted) return undefined;
    throw error;
  }
}
