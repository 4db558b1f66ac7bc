import { EmbeddedActionsParser, type ParserMethod } from "chevrotain";
import type { Expression, LineMember, Operator, Word } from "./ast";
import { firstFlaw, isLookup } from "./expressionShape";
import { Any, Arithmetic, Close, Comma, Logical, Minus, Name, Numeral, Open, Sign, Star, vocabulary } from "./lexer";
import { malformedExpression } from "./malformedExpression";
import { PRECEDENCE } from "./misreading";
import { numberValue } from "./numbers";
import type { TokenRun } from "./tokenRun";

/**
 * The recursive parts of the language: expressions and the members of a line.
 * Callers hand it ranges of tokens whose shape they have checked, because a mistake needs plainer words than
 * "expected one of", and because MAD-X gives many malformed expressions a meaning.
 */
class MadxParser extends EmbeddedActionsParser {
  private run!: TokenRun;
  private from = 0;
  /** Chevrotain's index of the last token consumed. */
  declare private currIdx: number;

  constructor() {
    super(vocabulary, { maxLookahead: 1, skipValidations: true });
    this.performSelfAnalysis();
  }

  parse<T>(run: TokenRun, from: number, to: number, rule: ParserMethod<[], T>): T {
    this.input = run.tokens.slice(from, to);
    this.run = run;
    this.from = from;
    return rule.call(this);
  }

  /** The index, in the whole statement, of the last token consumed. */
  private get last(): number {
    return this.from + this.currIdx;
  }

  readonly expression = this.RULE("expression", (): Expression => {
    const sign = this.OPTION(() => this.CONSUME(Sign));
    const signStart = this.ACTION(() => (sign?.tokenType === Minus ? this.run.start(this.last) : -1));
    const operands = [this.SUBRULE(this.operand)];
    const operators: Operator[] = [];
    this.MANY(() => {
      operators.push(this.CONSUME(Arithmetic).image as Operator);
      operands.push(this.SUBRULE2(this.operand));
    });
    return this.ACTION(() => combine(signStart, operands, operators));
  });

  private readonly operandChoices = [
    { ALT: () => this.numeral() },
    { ALT: () => this.named() },
    { ALT: () => this.bracketed() },
  ];

  private readonly operand: ParserMethod<[], Expression> = this.RULE("operand", (): Expression =>
    this.OR<Expression>(this.operandChoices),
  );

  private numeral(): Expression {
    const { image } = this.CONSUME(Numeral);
    return this.ACTION(() => ({
      kind: "number",
      start: this.run.start(this.last),
      end: this.run.end(this.last),
      value: numberValue(image),
    }));
  }

  private named(): Expression {
    this.CONSUME(Name);
    const call = this.OPTION(() => this.SUBRULE(this.call));
    return this.ACTION(() => call ?? this.run.name(this.last));
  }

  private bracketed(): Expression {
    this.CONSUME(Open);
    const inner = this.SUBRULE(this.expression);
    this.CONSUME(Close);
    return inner;
  }

  private readonly call = this.RULE("call", (): Expression => {
    const callee = this.ACTION(() => this.run.word(this.last));
    this.CONSUME(Open);
    const words = this.OPTION({ GATE: () => isLookup(callee.key), DEF: () => this.SUBRULE(this.lookupWords) });
    const argument = this.OPTION2(() => this.SUBRULE(this.expression));
    this.CONSUME(Close);
    return this.ACTION(() => {
      const span = { start: callee.start, end: this.run.end(this.last) };
      return words ? { kind: "lookup", ...span, callee, words } : { kind: "call", ...span, callee, argument };
    });
  });

  /** A word such as `q[2]` is several tokens. */
  private readonly lookupWords = this.RULE("lookupWords", (): Word[] => {
    const words: Word[] = [];
    let separated = true;
    this.MANY({
      GATE: () => this.LA(1).tokenType !== Close,
      DEF: () => {
        const { tokenType } = this.CONSUME(Any);
        this.ACTION(() => {
          const word = this.run.word(this.last);
          const last = separated || (tokenType === Name && this.run.followsBlank(this.last)) ? undefined : words.pop();
          separated = tokenType === Comma;
          if (!separated)
            words.push(
              last ? { start: last.start, end: word.end, text: last.text + word.text, key: last.key + word.key } : word,
            );
          else if (last) words.push(last);
        });
      },
    });
    return words;
  });

  readonly members: ParserMethod<[], LineMember[]> = this.RULE("members", (): LineMember[] => {
    const members: LineMember[] = [];
    this.MANY(() =>
      this.OR<unknown>([
        { ALT: () => this.CONSUME(Comma) },
        { ALT: () => this.CONSUME(Logical) },
        { ALT: () => members.push(this.SUBRULE(this.member)) },
      ]),
    );
    return members;
  });

  private readonly member = this.RULE("member", (): LineMember => {
    const member: LineMember = { start: 0, end: 0, count: 1, reflected: false, name: undefined, members: [] };
    this.ACTION(() => (member.start = this.run.start(this.last + 1)));
    this.MANY(() =>
      this.OR([
        { ALT: () => (this.CONSUME(Sign).tokenType === Minus ? (member.reflected = true) : undefined) },
        {
          ALT: () => {
            member.count *= parseInt(this.CONSUME(Numeral).image, 10);
            this.CONSUME(Star);
          },
        },
      ]),
    );
    this.OR2([
      {
        ALT: () => {
          this.CONSUME(Name);
          this.ACTION(() => (member.name = this.run.word(this.last)));
          member.members = this.OPTION(() => this.SUBRULE(this.group)) ?? [];
        },
      },
      { ALT: () => (member.members = this.SUBRULE2(this.group)) },
    ]);
    this.ACTION(() => (member.end = this.run.end(this.last)));
    return member;
  });

  private readonly group = this.RULE("group", (): LineMember[] => {
    this.CONSUME(Open);
    const members = this.SUBRULE(this.members);
    this.CONSUME(Close);
    return members;
  });
}

/** Powers, then products, then sums, each from left to right. A leading minus is a subtraction from zero. */
function combine(signStart: number, operands: Expression[], operators: Operator[]): Expression {
  let next = 0;
  const climb = (precedence: number): Expression => {
    let left = precedence > 2 ? operands[next]! : climb(precedence + 1);
    if (precedence === 0 && signStart >= 0) left = { kind: "negation", start: signStart, end: left.end, operand: left };
    while (next < operators.length && PRECEDENCE[operators[next]!] === precedence) {
      const operator = operators[next++]!;
      const right = climb(precedence + 1);
      left = { kind: "binary", start: left.start, end: right.end, operator, left, right };
    }
    return left;
  };
  return climb(0);
}

const parser = new MadxParser();

/** Any range of tokens gives a node; one that is no expression gives a malformed one. */
export function expressionIn(run: TokenRun, from: number, to: number): Expression {
  const flaw = firstFlaw(run, from, to);
  if (flaw >= 0) return malformedExpression(run, from, to, flaw);
  // Most values are one token, or a negative number.
  const last = to - 1;
  if (from === last && run.type(from) === Name) return run.name(from);
  if (run.type(last) === Numeral && (from === last || (from + 1 === last && run.type(from) === Minus))) {
    const value = numberValue(run.image(last));
    return { kind: "number", start: run.start(from), end: run.end(last), value: from === last ? value : -value };
  }
  return parser.parse(run, from, to, parser.expression);
}

export function membersIn(run: TokenRun, from: number): LineMember[] | undefined {
  return parser.parse(run, from, run.tokens.length, parser.members);
}
