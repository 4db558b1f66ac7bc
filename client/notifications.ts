// VS Code makes a link, which may run a command, of `[a](b)` in a notification. A script's text must stay text.
import { window } from "vscode";
import { describeError } from "../core/project";

export const withoutLinks = (text: string): string => text.replaceAll("](", "] (");

type Show = (text: string, ...buttons: string[]) => Thenable<string | undefined>;

export const showError: Show = (text, ...buttons) => window.showErrorMessage(withoutLinks(text), ...buttons);
export const showWarning: Show = (text, ...buttons) => window.showWarningMessage(withoutLinks(text), ...buttons);
export const showNote: Show = (text, ...buttons) => window.showInformationMessage(withoutLinks(text), ...buttons);

/** Asks in a dialog, and waits. */
export async function confirm(text: string, yes: string): Promise<boolean> {
  return (await window.showWarningMessage(withoutLinks(text), { modal: true }, yes)) === yes;
}

/** For an action that the user has asked for: a failure becomes a message. */
export async function reportingErrors(action: () => PromiseLike<unknown>): Promise<void> {
  try {
    await action();
  } catch (error) {
    void showError(describeError(error));
  }
}
