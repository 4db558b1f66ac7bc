// What the rules of grammar.ts need in order to make a tree of wrong text too.
import {
  EmbeddedActionsParser,
  isRecognitionException,
  LLkLookaheadStrategy,
  tokenMatcher,
  type BaseParser,
  type ILookaheadStrategy,
  type IOrAlt,
  type IToken,
  type TokenType,
} from "chevrotain";
import type { Malformed, Span, Word } from "./ast";
import { Ampersand, Close, Identifier, keywords, Lookup, Name, Numeral, Open, Rejected, vocabulary } from "./lexer";
import { MAX_BRACKET_DEPTH, MAX_EXPRESSION_TOKENS } from "./limits";
import { malformedExpression } from "./malformedExpression";
import { endsProperly } from "./numbers";
import { TokenRun } from "./tokenRun";

const noMessage = (): string => "";

/** Works out each choice of the grammar when it is first met. A script meets few, and start-up is that much shorter. */
class LazyLookahead extends LLkLookaheadStrategy {
  override buildLookaheadForAlternation: ILookaheadStrategy["buildLookaheadForAlternation"] = (options) =>
    lazily(() => super.buildLookaheadForAlternation(options));

  override buildLookaheadForOptional: ILookaheadStrategy["buildLookaheadForOptional"] = (options) =>
    lazily(() => super.buildLookaheadForOptional(options));
}

type Choice<Result> = (this: BaseParser, alternatives?: IOrAlt<unknown>[]) => Result;

function lazily<Result>(build: () => Choice<Result>): Choice<Result> {
  let choose: Choice<Result> | undefined;
  return function (alternatives) {
    return (choose ??= build()).call(this, alternatives);
  };
}

export abstract class TolerantParser extends EmbeddedActionsParser {
  /** Empty while Chevrotain records the rules. */
  protected run = TokenRun.of("");
  /** The index of the token at which the last `upTo` stopped making sense, or -1 if it read all. */
  flaw = -1;

  constructor(validate: boolean) {
    super(vocabulary, {
      lookaheadStrategy: new LazyLookahead({ maxLookahead: 1 }),
      maxLookahead: 1,
      skipValidations: !validate,
      // "Expected one of" helps no user. Mistakes are explained from the place of the flaw.
      errorMessageProvider: {
        buildMismatchTokenMessage: noMessage,
        buildNotAllInputParsedMessage: noMessage,
        buildNoViableAltMessage: noMessage,
        buildEarlyExitMessage: noMessage,
      },
    });
  }

  /** Call it before a rule. */
  reading(run: TokenRun): this {
    this.run = run;
    this.input = forGrammar(run);
    return this;
  }

  /** The index of the next token. */
  protected get position(): number {
    return (this.LA(1).payload as number | undefined) ?? this.end;
  }

  protected get end(): number {
    return this.run.tokens.length;
  }

  /** From the token with this index to the last one read. */
  protected spanFrom(index: number): Span {
    return this.run.span(index, this.position);
  }

  protected at(type: TokenType, ahead = 1): boolean {
    return tokenMatcher(this.LA(ahead), type);
  }

  /** The grammar requires this token next, and the text does not have it. */
  protected lacks(type: TokenType): boolean {
    return !this.RECORDING_PHASE && !this.at(type);
  }

  /** Consumes a required token, if it is there. */
  protected expect(type: TokenType): void {
    if (!this.lacks(type)) this.CONSUME(type);
  }

  /** Consumes a required token, or whatever stands in its place. `occurrence` numbers a type's uses in one rule. */
  protected word(type: TokenType, occurrence = 0): Word {
    const word = this.run.word(this.position);
    if (this.lacks(type)) this.SKIP_TOKEN();
    else this.consume(occurrence, type);
    return word;
  }

  protected skipTo(index: number): void {
    while (this.position < Math.min(index, this.end)) this.SKIP_TOKEN();
  }

  /** Moves on to the token `end`. Gives undefined unless `rule` reads exactly the tokens before it. */
  protected upTo<T>(end: number, rule: () => T): T | undefined {
    if (this.RECORDING_PHASE) return rule();
    let node: T | undefined;
    try {
      node = rule();
    } catch (error) {
      if (!isRecognitionException(error as Error)) throw error;
      // Chevrotain would keep every error of a statement.
      this.errors = [];
    }
    this.flaw = node !== undefined && this.position === end ? -1 : Math.min(this.position, end);
    this.skipTo(end);
    return this.flaw < 0 ? node : undefined;
  }

  /** As `upTo`, with a malformed node for tokens that are no expression. */
  protected orMalformed<T>(end: number, rule: () => T): T | Malformed {
    const from = this.position;
    const node = this.upTo(end, rule);
    return this.ACTION(() =>
      node && end - from <= MAX_EXPRESSION_TOKENS ? node : malformedExpression(this.run, from, end, this.flaw),
    );
  }
}

/** The tokens with the finer types that the rules ask for, and each with its index as its payload. */
function forGrammar(run: TokenRun): IToken[] {
  let depth = 0;
  return run.tokens.map(({ image, startOffset, tokenType: lexed }, index) => {
    let tokenType = lexed;
    if (lexed === Name && run.isIdentifier(index)) tokenType = keywords.get(run.key(index)) ?? Identifier;
    else if (lexed === Numeral && !endsProperly(image, index === run.tokens.length - 1)) tokenType = Rejected;
    else if (lexed === Open && ++depth > MAX_BRACKET_DEPTH) tokenType = Rejected;
    else if (lexed === Close && depth > 0) depth--;
    else if (image === "&") tokenType = Ampersand;
    if (tokenType === Lookup && run.type(index + 1) !== Open) tokenType = Identifier;
    return { image, startOffset, tokenType, tokenTypeIdx: tokenType.tokenTypeIdx!, payload: index };
  });
}
