import { window } from "vscode";
import { engineFailureOf } from "./engineHost";

const lastAnswers = new Map<string, string>();

/** Tries again, with the user's answers, for as long as a template lacks values. Undefined if the user gives up. */
export async function askForMissingValues<T>(
  attempt: (params: Record<string, string>) => Promise<T>,
): Promise<T | undefined> {
  const params: Record<string, string> = {};
  for (;;) {
    try {
      return await attempt(params);
    } catch (error) {
      const { missing = [] } = engineFailureOf(error);
      if (missing.length === 0 || missing.some((name) => Object.hasOwn(params, name))) throw error;
      for (const name of missing) {
        const prompt = "To avoid this question, set the value in madx.json.";
        const value = await window.showInputBox({
          title: `Template Value: ${name}`,
          prompt,
          value: lastAnswers.get(name),
        });
        if (value === undefined) return undefined;
        lastAnswers.set(name, (params[name] = value));
      }
    }
  }
}
