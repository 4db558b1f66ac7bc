import { foldCase } from "../../grammars";
import { asBytes } from "./prepare/source";
import { headOf, type Step } from "./prepare/steps";

const squeeze = (text: string): string => foldCase(text).replace(/[ ,@]/g, "");

/**
 * Among statements that have no marker of their own, the one that a message is about, going by its words. It is
 * certain only if the message quotes or names one statement and no other.
 */
export function findFailedStatement<T extends { step: Step }>(
  message: string,
  candidates: T[],
): (T & { certain: boolean }) | undefined {
  const text = foldCase(asBytes(message));
  const quote = squeeze(/: (.*)/.exec(text)?.[1] ?? text);
  const words: string[] = text.match(/[a-z][\w.$]*/g) ?? [];
  const subject = words.at(-1) ?? "";
  const mention = new RegExp(`(?<![\\w.$])${subject.replace(/[.$]/g, "\\$&")}(?![\\w.$])`, "i");
  const mentioning = candidates.filter(({ step }) => mention.test(step.code));
  const tests: [T[], (step: Step) => boolean, boolean][] = [
    [mentioning, (step) => squeeze(step.code) === quote, true],
    [mentioning, (step) => /re-?defin/.test(text) && (headOf(step).label ?? headOf(step).head) === subject, true],
    [mentioning, () => /^(?:unknown class type|illegal keyword)/.test(text), true],
    [mentioning, (step) => squeeze(step.code).includes(quote), false],
    [candidates, (step) => words.includes(headOf(step).head) && !step.code.startsWith(`${headOf(step).head} =`), false],
    [mentioning, () => true, false],
  ];
  for (const [among, test, isProof] of tests) {
    const found = among.filter(({ step }) => test(step));
    if (found[0]) return { ...found[0], certain: isProof && found.length === 1 };
  }
  return undefined;
}
