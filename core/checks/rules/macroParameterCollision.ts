import {
  parameterUses,
  statementsIn,
  type Exec,
  type ParameterUse,
  type Span,
  type Statement,
  type Word,
} from "../../../grammars/madx";
import { constants, findCommand, functionNames } from "../../catalog";
import { historyOf, placeOf } from "../../model";
import { isEverSet } from "../misspelling";
import type { Context, Rule } from "../rule";
import { quoted } from "../wording";

export const rule: Rule = {
  code: "macro-parameter-collision",
  severity: "warning",
  explanation:
    "A macro's parameter is part of a word that must stay as it is. MAD-X replaces the letters wherever they appear, so a parameter `a` breaks `value`, and `p` breaks a later parameter `p2`. Choose a name that is not part of any other word.",
  bad: "show2(a): macro = { value, a; };\nx = 1;\nexec, show2(x);\n",
  good: "show2(arg): macro = { value, arg; };\nx = 1;\nexec, show2(x);\n",
  check(context) {
    const { model } = context;
    for (const { definition, site } of [...model.macros.values()].flatMap(historyOf)) {
      const { parameters } = definition;
      if (parameters.length === 0 || definition.isBroken) continue;
      const calls = context
        .incidents("macro-arguments")
        .filter(({ macro }) => macro === site)
        .map((call) => (call.site.statement as Exec).arguments.flatMap(({ tokens }) => tokens));
      const statements = [...statementsIn(definition.body.statements, 0)].map(({ statement }) => statement);
      for (const use of parameterUses(definition)) {
        const statement = use.quoted
          ? undefined
          : statements.findLast(({ start, end }) => start <= use.start && use.start < end);
        if (!statement) continue;
        const { word, parameter } = use;
        const index = parameters.indexOf(parameter);
        const isOwn = parameters.slice(0, index).some(({ key }) => key.includes(parameter.key) && word.includes(key));
        const victim = isOwn ? undefined : victimOf(context, statement, use, parameters.slice(index + 1));
        const results = calls.flatMap((tokens) =>
          tokens[index] ? [word.replaceAll(parameter.key, tokens[index].key.replace(/^\$.*/, "1"))] : [],
        );
        const ruined = results.find((result) => !victim?.survives(result));
        if (!victim || (results.length ? ruined === undefined : !victim.isSure)) continue;
        const message = `MAD-X replaces the parameter ${quoted(parameter.text)} inside ${victim.what} ${quoted(word)} too${ruined ? `, which turns it into ${quoted(ruined)}` : ""}.`;
        context.report(
          { site: site.with({ statement: { ...statement, isBroken: false } }), span: use },
          {
            message,
            severity: ruined && !/variable|constant|parameter/.test(victim.what) ? "error" : "warning",
            explains: site,
            cause: `${site.step} ${parameter.key}`,
            related: [[placeOf(site, parameter), "The parameter is here"]],
          },
        );
      }
    }
  },
};

interface Victim {
  what: string;
  /** Whether the word still makes sense: `betx` with a parameter `x` may be meant to become `bety`. */
  survives(result: string): boolean;
  /** It is a fault whatever the argument. */
  isSure: boolean;
}

const KEYWORDS = [
  "if",
  "elseif",
  "else",
  "while",
  "exec",
  "macro",
  "line",
  "const",
  "real",
  "int",
  "table",
  "exist",
  "true",
  "false",
];

function victimOf(
  { model, scope }: Context,
  statement: Statement,
  use: ParameterUse,
  later: Word[],
): Victim | undefined {
  const { word, parameter } = use;
  const holds = (span: Span | undefined): boolean =>
    span !== undefined && span.start <= use.start && use.end <= span.end;
  const isPart = word !== parameter.key;
  if (isPart && later.some(({ key }) => key.includes(parameter.key) && word.includes(key)))
    return { what: "the parameter", survives: () => false, isSure: true };
  if (isPart && (KEYWORDS.includes(word) || functionNames.has(word)))
    return {
      what: functionNames.has(word) ? "the function" : "the keyword",
      survives: (result) => result === word || functionNames.has(result),
      isSure: true,
    };
  if (statement.kind === "command") {
    const facts = findCommand(statement.head.key) ?? scope.element(statement.head.key)?.facts;
    if (isPart && holds(statement.head) && findCommand(word))
      return { what: "the word", survives: (result) => findCommand(result) !== undefined, isSure: true };
    if (facts?.attributes.has(word) && statement.arguments.some(({ name }) => holds(name)))
      return { what: "the attribute", survives: (result) => facts.attributes.has(result), isSure: false };
  }
  const isRead = !(statement.kind === "assignment" && holds(statement.target));
  if (!isPart || !isRead || !isEverSet(model, word) || model.incompleteFrom) return undefined;
  const wasMisread = (result: string): boolean => !isEverSet(model, result) && model.variables.has(result);
  return {
    what: constants.has(word) ? "the constant" : "the variable",
    survives: (result) => !wasMisread(result),
    isSure: false,
  };
}
