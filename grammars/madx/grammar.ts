// The grammar of MAD-X. docs/syntax.md is generated from these rules and their comments.
//
// Like MAD-X, we first cut the text at `;` and at the braces of blocks (splitter.ts), so the rules read one
// statement, or the header of one block. Wrong text gives a tree too (tolerantParser.ts), and is explained afterwards.
import type { ParserMethod } from "chevrotain";
import { argumentNode, emptyItem, startsNamedArgument, stringNode, valueEnd } from "./arguments";
import type * as Ast from "./ast";
import * as T from "./lexer";
import * as look from "./lookahead";
import { malformedExpression } from "./malformedExpression";
import * as node from "./nodes";
import { TolerantParser } from "./tolerantParser";

/** A rule that is told the index of the token before which it ends. */
type BoundedRule<Node> = ParserMethod<[end: number], Node>;

export class MadxGrammar extends TolerantParser {
  constructor({ validate = false } = {}) {
    super(validate);
    this.performSelfAnalysis();
  }

  // ---- Statements

  /** A statement ends in `;`. Its first words decide what kind it is. */
  readonly statement = this.RULE("statement", () =>
    this.OR<Ast.Assignment | Ast.Exec | Ast.LineDefinition | Ast.Command>([
      { GATE: () => look.isAssignment(this.run), ALT: () => this.SUBRULE(this.assignment) },
      { GATE: () => !this.at(T.Colon, 2), ALT: () => this.SUBRULE(this.exec) },
      { GATE: () => look.isLineDefinition(this.run), ALT: () => this.SUBRULE(this.line) },
      { ALT: () => this.SUBRULE(this.command) },
    ]),
  );

  /** `a = 1` is computed once, and `a := b` whenever it is read. `real` or `int` comes before `const`. */
  private readonly assignment = this.RULE("assignment", (): Ast.Assignment => {
    const prefixes = node.prefixes(this.run);
    this.MANY({ GATE: () => this.position < prefixes.length, DEF: () => this.CONSUME(T.Prefix) });
    this.skipTo(prefixes.length);
    const target = this.run.name(this.position);
    this.CONSUME(T.Name);
    const deferred = !this.at(T.Equals);
    this.OPTION(() => this.CONSUME(T.Colon));
    // The `+` of `+=`, which MAD-X does not have.
    if (this.lacks(T.Equals)) this.SKIP_TOKEN();
    this.CONSUME(T.Equals);
    const operator = this.spanFrom(prefixes.length + 1);
    const text = this.run.slice(this.position, this.end);
    const value = this.SUBRULE(this.value, { ARGS: [this.end] });
    return { kind: "assignment", ...node.statement(this.run), prefixes, target, deferred, operator, value, text };
  });

  /** `twiss, chrom` is a command, `qf: quadrupole, l=1` defines an element, and `qf, k1=0.1` changes it. */
  private readonly command = this.RULE("command", (): Ast.Command => {
    const shared = this.OPTION({
      GATE: () => this.at(T.Name, 2) && this.at(T.Colon, 3),
      DEF: () => this.word(T.Shared),
    });
    const label = this.OPTION2({ GATE: () => this.at(T.Colon, 2), DEF: () => this.SUBRULE(this.label) });
    const head = this.lacks(T.Name) ? node.missingWord(this.run, this.position) : this.word(T.Name);
    const list = this.SUBRULE(this.arguments);
    return { kind: "command", ...node.statement(this.run), shared, label, head, arguments: list, plain: undefined };
  });

  private readonly label = this.RULE("label", (): Ast.Word => {
    const name = this.word(T.Name);
    this.CONSUME(T.Colon);
    return name;
  });

  /** `exec, name(a, 2)` runs a macro. Each token between the parentheses replaces one parameter. */
  private readonly exec = this.RULE("exec", (): Ast.Exec => {
    const keyword = this.word(T.Exec);
    this.OPTION(() => this.CONSUME(T.Comma));
    const macro = this.word(T.Name);
    const list: Ast.Exec["arguments"] = [];
    this.OPTION2(() => {
      const close = this.run.closingOrEnd(this.position);
      this.CONSUME(T.Open);
      this.listUpTo(close, 1, () => {
        const [from, end] = [this.position, look.nextComma(this.run, this.position, close)];
        this.SUBRULE(this.text, { ARGS: [end] });
        this.ACTION(() => list.push(node.execArgument(this.run, from, end)));
      });
      this.expect(T.Close);
    });
    return { kind: "exec", ...node.statement(this.run), keyword, macro, arguments: list };
  });

  // ---- Arguments

  /** A space may take the place of a comma. The command decides which kind of value each attribute takes. */
  readonly arguments = this.RULE("arguments", (): Ast.Argument[] => {
    const list: Ast.Argument[] = [];
    this.listUpTo(this.end, 0, () => list.push(this.SUBRULE(this.argument)));
    // A copy has no spare capacity.
    return list.slice();
  });

  /** `l=1`, `k1:=kqf`, `betx<20`, or a value alone. A name alone switches a flag on, and `-name` switches it off. */
  private readonly argument = this.RULE("argument", (): Ast.Argument => {
    const from = this.position;
    this.OPTION({
      GATE: () => startsNamedArgument(this.run, from),
      DEF: () => {
        this.OPTION2(() => this.CONSUME(T.Minus));
        this.CONSUME(T.Name);
        this.OPTION3(() => this.CONSUME(T.Colon));
        this.SUBRULE(this.relation);
      },
    });
    const valueFrom = this.position;
    const end = valueEnd(this.run, valueFrom, this.end, false);
    const value = this.OPTION4({
      GATE: () => valueFrom < end,
      DEF: () =>
        this.OR<Ast.ArgumentValue>([
          { IGNORE_AMBIGUITIES: true, ALT: () => this.SUBRULE(this.array, { ARGS: [end] }) },
          { ALT: () => this.SUBRULE(this.item, { ARGS: [end] }) },
        ]),
    });
    return this.ACTION(() => argumentNode(this.run, from, valueFrom, end, value));
  });

  /** `{0, k1, k2}`. An empty place is a zero. */
  private readonly array: BoundedRule<Ast.ArrayLiteral> = this.RULE("array", (end: number) => {
    const start = this.position;
    const close = this.run.type(end - 1) === T.CloseBrace ? end - 1 : end;
    const items: Ast.Argument[] = [];
    this.CONSUME(T.OpenBrace);
    const readItem = (): void => {
      const [from, to] = [this.position, valueEnd(this.run, this.position, close, true)];
      const value = this.SUBRULE(this.item, { ARGS: [to] });
      this.ACTION(() => items.push(argumentNode(this.run, from, from, to, value)));
    };
    this.listUpTo(close, 0, readItem, (comma) => {
      if (comma === start + 1 || this.run.type(comma - 1) === T.Comma) items.push(emptyItem(this.run, comma));
    });
    if (close !== end || this.RECORDING_PHASE) this.expect(T.CloseBrace);
    return { kind: "array" as const, ...this.spanFrom(start), items: items.slice() };
  });

  /** A comparison is for the `expr` of a constraint. Text is for ranges and file names: `#s/#e`, `out/ring.tfs`. */
  private readonly item: BoundedRule<Ast.ArgumentValue> = this.RULE("item", (end: number) => {
    const from = this.position;
    const expressionOrComparison = (): Ast.ArgumentValue => {
      const left = this.SUBRULE(this.expression);
      const comparison = this.OPTION(() => {
        const operator = this.CONSUME(T.Relation).image;
        return node.comparison(this.run, from, end, left, operator, this.SUBRULE2(this.expression));
      });
      return comparison ?? left;
    };
    const text = (): Ast.Malformed => {
      this.SUBRULE(this.text, { ARGS: [end] });
      return this.ACTION(() => malformedExpression(this.run, from, end, from));
    };
    return this.OR<Ast.ArgumentValue>([
      { GATE: () => end === from + 1, ALT: () => stringNode(this.word(T.Quoted)) },
      { IGNORE_AMBIGUITIES: true, ALT: () => this.orMalformed(end, expressionOrComparison) },
      { ALT: text },
    ]);
  });

  /** It ends at a comma outside parentheses. In the arguments of a command, it also ends before the next word. */
  private readonly text: BoundedRule<void> = this.RULE("text", (end: number) => {
    this.AT_LEAST_ONE({ GATE: () => this.position < end, DEF: () => this.CONSUME(T.Any) });
  });

  // ---- Lines

  /** `cell: line = (qf, d, qd, d)`. */
  private readonly line = this.RULE("line", (): Ast.LineDefinition => {
    const name = this.word(T.Name);
    const parameters = this.OPTION(() => this.SUBRULE(this.parameters)) ?? [];
    this.CONSUME(T.Colon);
    const keyword = this.word(T.Line);
    const from = look.membersStart(this.run);
    this.skipTo(from - 1);
    this.expect(T.Equals);
    this.MANY(() => this.CONSUME(T.Ampersand));
    const inBraces = this.ACTION(() => look.isListInBraces(this.run, this.position));
    const read = this.upTo(this.end, () => {
      const inParentheses = (): Ast.LineMember[] => {
        const [group, more] = [this.SUBRULE(this.group), this.SUBRULE(this.members)];
        return this.ACTION(() => (more.length ? [group, ...more] : group.members));
      };
      return this.OR([{ GATE: () => inBraces, ALT: () => this.SUBRULE(this.bracedMembers) }, { ALT: inParentheses }]);
    });
    const members = read ?? node.namesAsMembers(this.run, from);
    return {
      kind: "line",
      ...node.statement(this.run),
      name,
      parameters,
      keyword,
      members,
      ...(inBraces && { inBraces }),
    };
  });

  /** In the place of the parentheses. This works only for plain names, and only in the line that USE names. */
  private readonly bracedMembers = this.RULE("bracedMembers", (): Ast.LineMember[] => {
    this.CONSUME(T.OpenBrace);
    const members = this.SUBRULE(this.members);
    this.CONSUME(T.CloseBrace);
    return members;
  });

  private readonly group: ParserMethod<[], Ast.LineMember> = this.RULE("group", () => {
    const from = this.position;
    this.CONSUME(T.Open);
    const members = this.SUBRULE(this.members);
    this.CONSUME(T.Close);
    return { ...this.spanFrom(from), count: 1, reflected: false, name: undefined, members };
  });

  /** `&` continued a line in MAD8. MAD-X passes over it between members. */
  private readonly members = this.RULE("members", (): Ast.LineMember[] => {
    const members: Ast.LineMember[] = [];
    this.MANY(() =>
      this.OR<unknown>([
        { ALT: () => this.CONSUME(T.Comma) },
        { ALT: () => this.CONSUME(T.Ampersand) },
        { ALT: () => members.push(this.SUBRULE(this.member)) },
      ]),
    );
    return members;
  });

  /** `3*cell` repeats, `-cell` reflects, and `cell(qf, qd)` gives values to the parameters of a line. */
  private readonly member = this.RULE("member", (): Ast.LineMember => {
    const from = this.position;
    let reflected = false;
    this.MANY(() => (reflected = this.CONSUME(T.Sign).image === "-" || reflected));
    const count = this.OPTION(() => {
      const { image } = this.CONSUME(T.Numeral);
      this.CONSUME(T.Star);
      return parseInt(image, 10);
    });
    const name = this.at(T.Name) ? this.run.word(this.position) : undefined;
    const group = this.OR([
      { ALT: () => this.CONSUME(T.Name) && this.OPTION2(() => this.SUBRULE(this.group)) },
      { ALT: () => this.SUBRULE2(this.group) },
    ]);
    return { ...this.spanFrom(from), count: count ?? 1, reflected, name, members: group?.members ?? [] };
  });

  // ---- Blocks

  /** Statements in braces follow. They are text until EXEC has replaced each parameter, wherever its letters occur. */
  readonly macroHeader = this.RULE("macroHeader", () => {
    const name = this.word(T.Name);
    const parameters = this.OPTION(() => this.SUBRULE(this.parameters)) ?? [];
    this.CONSUME(T.Colon);
    const keyword = this.word(T.Macro);
    this.expect(T.Equals);
    return { name, parameters, keyword };
  });

  private readonly parameters = this.RULE("parameters", (): Ast.Word[] => {
    const close = this.run.closingOrEnd(this.position);
    const parameters: Ast.Word[] = [];
    this.CONSUME(T.Open);
    this.listUpTo(close, 0, () => parameters.push(this.word(T.Text)));
    this.skipTo(close);
    this.CONSUME(T.Close);
    return parameters;
  });

  /** Statements in braces follow. ELSEIF and ELSE belong to the IF before them. */
  readonly controlHeader = this.RULE("controlHeader", () => {
    const condition = (occurrence: number): node.ReadCondition => this.subrule(occurrence, this.condition);
    return this.OR([
      { ALT: () => this.CONSUME(T.If) && condition(1) },
      { ALT: () => this.CONSUME(T.ElseIf) && condition(2) },
      { ALT: () => this.CONSUME(T.Else) && this.OPTION(() => this.CONSUME2(T.If) && condition(3)) },
      { ALT: () => this.CONSUME(T.While) && condition(4) },
    ]);
  });

  /** MAD-X understands one comparison, or two joined by `&&` or `||`. A comparison has no parentheses of its own. */
  private readonly condition = this.RULE("condition", (): node.ReadCondition => {
    const open = this.position;
    const close = this.run.closingOrEnd(open);
    const terms: node.Term[] = [];
    const readTerm = (occurrence: number): void => {
      const [from, to] = [this.position, look.nextJoiner(this.run, this.position, close)];
      const isInParentheses = look.isComparisonInParentheses(this.run, from, to);
      if (isInParentheses) this.SKIP_TOKEN();
      const value = this.subrule(occurrence, this.comparison, { ARGS: [isInParentheses ? to - 1 : to] });
      this.skipTo(to);
      terms.push({ from, to, value, isInParentheses });
    };
    this.word(T.Open);
    readTerm(1);
    this.MANY(() => {
      this.CONSUME(T.Logical);
      if (!this.lacks(T.Logical)) this.CONSUME2(T.Logical);
      readTerm(2);
    });
    this.expect(T.Close);
    return { open, close, terms };
  });

  /** The comparisons are `==`, `<>`, `<`, `>`, `<=` and `>=`. */
  private readonly comparison: BoundedRule<node.Term["value"]> = this.RULE("comparison", (end: number) => {
    const from = this.position;
    const [relation = end] = this.run.outermost(from, end, T.isRelation);
    const left = this.SUBRULE(this.value, { ARGS: [relation] });
    if (this.lacks(T.Relation)) return left;
    const operator = this.SUBRULE(this.relation);
    return node.comparison(this.run, from, end, left, operator, this.SUBRULE2(this.value, { ARGS: [end] }));
  });

  private readonly relation = this.RULE("relation", (): string => {
    let operator = "";
    this.AT_LEAST_ONE(() => (operator += this.CONSUME(T.Relation).image));
    return operator;
  });

  // ---- Expressions

  /** MAD-X rejects some text that is no expression, and silently computes a number from other such text. */
  readonly value: BoundedRule<Ast.Expression> = this.RULE("value", (end: number) =>
    this.orMalformed(end, () => this.SUBRULE(this.expression)),
  );

  private readonly expression = this.RULE("expression", (): Ast.Expression => {
    const from = this.position;
    const sum = this.SUBRULE(this.sum);
    return this.position === from + 2 ? node.asNegativeNumber(sum) : sum;
  });

  /** A sign stands only at the start or after `(`: write `2*(-3)`. `-a^2` is `-(a^2)`. */
  private readonly sum: ParserMethod<[], Ast.Expression> = this.RULE("sum", () => {
    const start = this.run.start(this.position);
    const sign = this.OPTION(() => this.CONSUME(T.Sign).image);
    let left = this.SUBRULE(this.product);
    if (sign === "-") left = { kind: "negation", start, end: left.end, operand: left };
    this.MANY(() => (left = node.binary(left, this.CONSUME2(T.Sign).image, this.SUBRULE2(this.product))));
    return left;
  });

  private readonly product = this.RULE("product", (): Ast.Expression => {
    let left = this.SUBRULE(this.power);
    this.MANY(() => (left = node.binary(left, this.CONSUME(T.StarOrSlash).image, this.SUBRULE2(this.power))));
    return left;
  });

  /** Powers too are read from the left: `2^3^2` is 64. */
  private readonly power = this.RULE("power", (): Ast.Expression => {
    let left = this.SUBRULE(this.operand);
    this.MANY(() => (left = node.binary(left, this.CONSUME(T.Caret).image, this.SUBRULE2(this.operand))));
    return left;
  });

  private readonly operand = this.RULE("operand", () =>
    this.OR<Ast.Expression>([
      { ALT: () => node.number(this.run, this.position, this.CONSUME(T.Numeral).image) },
      { ALT: () => this.SUBRULE(this.variableOrCall) },
      { ALT: () => this.SUBRULE(this.lookup) },
      {
        ALT: () => {
          this.CONSUME(T.Open);
          const inner = this.SUBRULE(this.sum);
          this.CONSUME(T.Close);
          return inner;
        },
      },
    ]),
  );

  /** `kqf`, `qf->k1`, `sqrt(2)` or `ranf()`. No function takes two arguments. */
  private readonly variableOrCall = this.RULE("variableOrCall", (): Ast.Expression => {
    const from = this.position;
    this.CONSUME(T.Identifier);
    const call = this.OPTION((): Ast.FunctionCall => {
      this.CONSUME(T.Open);
      const argument = this.OPTION2(() => this.SUBRULE(this.sum));
      this.CONSUME(T.Close);
      return { kind: "call", ...this.spanFrom(from), callee: this.run.word(from), argument };
    });
    return call ?? this.run.name(from);
  });

  /** `table(twiss, qf[2], betx)`. Its arguments are words, not expressions, and end at the first `)`. */
  private readonly lookup = this.RULE("lookup", (): Ast.Lookup => {
    const from = this.position;
    const callee = this.word(T.Lookup);
    this.CONSUME(T.Open);
    this.MANY({ GATE: () => !this.at(T.Close), DEF: () => this.CONSUME(T.Any) });
    const words = node.lookupWords(this.run, from + 2, this.position);
    this.CONSUME(T.Close);
    return { kind: "lookup", ...this.spanFrom(from), callee, words };
  });

  /** `{ "," | item }`, before the token `end`. `occurrence` numbers the commas of one rule. */
  private listUpTo(end: number, occurrence: number, item: () => unknown, onComma?: (index: number) => void): void {
    const comma = (): void => {
      this.ACTION(() => onComma?.(this.position));
      this.consume(occurrence, T.Comma);
    };
    const choices = [{ IGNORE_AMBIGUITIES: true, ALT: comma }, { ALT: item }];
    this.MANY({ GATE: () => this.position < end, DEF: () => this.OR<unknown>(choices) });
  }
}

let shared: MadxGrammar | undefined;

/** The one parser. It is built when first needed, which spares the commands that read no script. */
export function grammar(): MadxGrammar {
  return (shared ??= new MadxGrammar());
}
