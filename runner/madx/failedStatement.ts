import { foldCase } from "../../grammars";
import { codeOf, commandOf, type SourceStatement } from "./prepare/source";

const squeeze = (text: string): string => foldCase(text).replace(/[\s,@]/g, "");

/**
 * Among statements that have no marker of their own, the one that a message is about, going by its words. It is
 * certain only if the message quotes or names one statement and no other.
 */
export function findFailedStatement(
  message: string,
  candidates: SourceStatement[],
): { statement: SourceStatement; certain: boolean } | undefined {
  const text = foldCase(message);
  const quote = squeeze(/: (.*)/.exec(text)?.[1] ?? text);
  const words: string[] = text.match(/[a-z][\w.$]*/g) ?? [];
  const lastWord = words.at(-1) ?? "";
  const mention = new RegExp(`(?<![\\w.$])${lastWord.replace(/[.$]/g, "\\$&")}(?![\\w.$])`, "i");
  const mentioning = candidates.filter((each) => mention.test(codeOf(each)));
  const tests: [SourceStatement[], (statement: SourceStatement) => boolean, boolean][] = [
    [mentioning, (each) => squeeze(codeOf(each)) === quote, true],
    [mentioning, (each) => /re-?defin/.test(text) && definedName(each) === lastWord, true],
    [mentioning, () => /^(?:unknown class type|illegal keyword)/.test(text), true],
    [mentioning, (each) => squeeze(codeOf(each)).includes(quote), false],
    [candidates, (each) => words.includes(commandOf(each)), false],
    [mentioning, () => true, false],
  ];
  for (const [among, test, isProof] of tests) {
    const found = among.filter(test);
    if (found[0]) return { statement: found[0], certain: isProof && found.length === 1 };
  }
  return undefined;
}

function definedName({ node }: SourceStatement): string | undefined {
  if (node.kind === "command") return (node.label ?? node.head).key;
  if (node.kind === "assignment") return node.target.kind === "name" ? node.target.key : undefined;
  return "name" in node ? node.name.key : undefined;
}
