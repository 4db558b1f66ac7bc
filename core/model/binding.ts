// Matches the arguments of a statement with the attributes of its command or class, as MAD-X does, faults included.
import {
  HOLE,
  mayBeBracedName,
  tokenKeys,
  unquote,
  type Argument,
  type ArrayLiteral,
  type Expression,
  type Span,
  type Word,
} from "../../grammars/madx";
import type { AttributeFacts, CommandFacts } from "../catalog";
import type { IncidentDetails, IncidentKind, TypeFault } from "./incidents";

/** An attribute with its value, not yet computed. Strings come as words, whose key is the text that MAD-X keeps. */
export type Bound = { attribute: AttributeFacts; argument: Argument } & (
  | { kind: "expression"; value: Expression; deferred: boolean }
  | { kind: "array"; value: Argument[]; deferred: boolean }
  | { kind: "string"; value: Word }
  | { kind: "strings"; value: Word[] }
  | { kind: "logical"; value: boolean }
  /** Named with no value, which gives it a default of its own. */
  | { kind: "bare" }
  /** Faulty, or a placeholder. */
  | { kind: "unknown" }
);

export type Report = <K extends IncidentKind>(kind: K, span: Span, details: IncidentDetails[K]) => void;

export interface Binding {
  bound: Bound[];
  /** MAD-X stops here. */
  fatal: boolean;
  /** A placeholder or a fault may hide further attributes. */
  partial: boolean;
}

export function bind(facts: CommandFacts, list: readonly Argument[], report: Report = () => {}): Binding {
  return new Binder(facts, list, report).bindAll();
}

const CONSTRAINT_OPERATORS = ["=", ":=", "<", ">", ":<", ":>"];

class Binder implements Binding {
  readonly bound: Bound[] = [];
  fatal = false;
  partial = false;
  private index = 0;

  constructor(
    private readonly facts: CommandFacts,
    private readonly list: readonly Argument[],
    private readonly report: Report,
  ) {}

  bindAll(): Binding {
    while (this.index < this.list.length) {
      const argument = this.list[this.index++]!;
      const attribute = argument.name && this.facts.attributes.get(argument.name.key);
      if (attribute) this.add(this.bindOne(attribute, argument));
      else if (!this.bindFlags(argument) && this.refuse(argument)) break;
    }
    return this;
  }

  private add(bound: Bound): void {
    const { attribute, argument } = bound;
    for (const earlier of this.bound) {
      const otherBound =
        attribute.type === "constraint" && earlier.argument.operator.at(-1) !== argument.operator.at(-1);
      if (earlier.attribute !== attribute || otherBound) continue;
      this.report("repeated-attribute", argument, {
        attribute: attribute.name,
        first: earlier.argument,
        last: argument,
      });
      break;
    }
    this.bound.push(bound);
  }

  /** `-echo -warn` looks like an expression, and is two flags. */
  private bindFlags(argument: Argument): boolean {
    if (argument.name || !/^-?\s*\w+(\s*-\s*\w+)+$/.test(argument.text)) return false;
    const flags = [...argument.text.toLowerCase().matchAll(/(-?)\s*(\w+)/g)].map(([, sign, key]) => ({
      value: !sign,
      attribute: this.facts.attributes.get(key!),
    }));
    if (flags.some(({ attribute }) => attribute?.type !== "logical")) return false;
    for (const { attribute, value } of flags)
      this.bound.push({ kind: "logical", attribute: attribute!, argument, value });
    return true;
  }

  /** Returns whether MAD-X reads no further. */
  private refuse(argument: Argument): boolean {
    this.partial = true;
    const word = argument.name?.key ?? argument.text;
    if (word.includes(HOLE) || mayBeBracedName(word)) return false;
    if (word === "filename" && this.facts.attributes.has("file")) {
      this.report("filename-alias", argument.name!, {});
      return true;
    }
    if (!this.fatal || argument.name)
      this.report("unknown-attribute", argument.name ?? argument, { word, facts: this.facts });
    this.fatal = true;
    // What follows a stray word is most often the rest of the same mistake.
    while (this.list[this.index] && (!this.list[this.index]!.afterComma || !this.list[this.index]!.name)) this.index++;
    return false;
  }

  private bindOne(attribute: AttributeFacts, argument: Argument): Bound {
    const { operator, value } = argument;
    const { type } = attribute;
    if (!operator) {
      if (type === "logical") return { kind: "logical", attribute, argument, value: !argument.negated };
      if (type === "realArray" || type === "integerArray") return this.fail("no-value", attribute, argument);
      if (this.facts.kind === "element" && type === "real" && attribute.bare === undefined)
        this.report("attribute-type", argument, { fault: "bare", argument, attribute });
      return { kind: "bare", attribute, argument };
    }
    if (type === "constraint" ? !CONSTRAINT_OPERATORS.includes(operator) : operator !== "=" && operator !== ":=")
      return this.fail("comparison", attribute, argument);
    if (type === "string" || type === "stringArray" || type === "logical") {
      if (operator === ":=") return this.fail("deferred", attribute, argument);
      if (!value && (type === "logical" || this.index === this.list.length))
        return this.fail("no-value", attribute, argument);
      if (mayBeBracedName(argument.text) && type !== "stringArray") return { kind: "unknown", attribute, argument };
      if (type === "string") return this.bindString(attribute, argument);
      return type === "logical" ? this.bindLogical(attribute, argument) : this.bindStrings(attribute, argument);
    }
    if (!value) return this.fail("no-value", attribute, argument);
    if (argument.negated) this.report("attribute-type", argument, { fault: "negated", argument, attribute });
    const deferred = operator[0] === ":";
    if (type === "realArray" || type === "integerArray") return this.bindArray(attribute, argument, deferred);
    if (value.kind === "array" && mayBeBracedName(argument.text)) return { kind: "unknown", attribute, argument };
    if (value.kind === "array" || value.kind === "string" || value.kind === "comparison")
      return this.fail("not-number", attribute, argument);
    this.checkNumber(argument, attribute);
    return { kind: "expression", attribute, argument, value, deferred };
  }

  private checkNumber({ value }: Argument, attribute: AttributeFacts, endsAtComma = true): void {
    const problem = value?.kind === "malformed" ? value.problem : undefined;
    const next = this.list[this.index];
    if (problem) {
      this.report("syntax", problem, { problem, attribute: attribute.name });
      this.fatal ||= problem.code === "illegal-expression";
    } else if (endsAtComma && next && !next.afterComma && !next.text.startsWith(HOLE)) {
      this.report("missing-comma", next.name ?? next, { before: this.list[this.index - 1]! });
      this.fatal = this.partial = true;
      if (!this.namesAttribute(next)) this.index++;
    }
  }

  private fail(fault: TypeFault, attribute: AttributeFacts, argument: Argument): Bound {
    this.report("attribute-type", argument, { fault, argument, attribute });
    this.fatal = true;
    return { kind: "unknown", attribute, argument };
  }

  private namesAttribute({ name }: Argument): boolean {
    return name !== undefined && this.isAttribute(name.key);
  }

  private isAttribute(key: string): boolean {
    return this.facts.attributes.has(key === "filename" ? "file" : key);
  }

  /** The arguments up to the next attribute's name, which MAD-X takes for more of the present value. */
  private continuation(): Argument[] {
    const from = this.index;
    while (this.index < this.list.length && !this.namesAttribute(this.list[this.index]!)) this.index++;
    return this.list.slice(from, this.index);
  }

  private bindLogical(attribute: AttributeFacts, argument: Argument): Bound {
    if (argument.text.includes(HOLE)) return { kind: "unknown", attribute, argument };
    const word = argument.value?.kind === "name" && !argument.negated ? argument.value.key : "";
    if (!word.startsWith("true") && !word.startsWith("false")) return this.fail("not-logical", attribute, argument);
    return { kind: "logical", attribute, argument, value: word.startsWith("true") };
  }

  private bindString(attribute: AttributeFacts, argument: Argument): Bound {
    const value = wordOf(argument);
    const kind = argument.value?.kind;
    let tokens = kind === "name" ? [value.key] : [];
    if (kind !== "name" && kind !== "string") tokens = tokenKeys(argument.text);
    // CONSTRAINT reads its `expr` from the statement itself.
    const held = attribute.name === "expr" ? -1 : tokens.findIndex((token) => this.isAttribute(token));
    if (held >= 0) {
      const fatal = held < tokens.length - 1;
      this.report("string-holds-attribute", value, { argument, word: tokens[held]!, fatal, facts: this.facts });
      this.fatal ||= fatal;
      const flag = this.facts.attributes.get(tokens[0]!);
      // `pattern=full` is an empty pattern, which fits every name, and then the flag.
      if (attribute.name === "pattern" && tokens.length === 1 && flag?.type === "logical") {
        this.bound.push({ kind: "logical", attribute: flag, argument, value: true });
        return { kind: "string", attribute, argument, value: { ...value, key: "" } };
      }
      return { kind: "unknown", attribute, argument };
    }
    const rest = this.continuation();
    if (argument.value?.kind !== "string") {
      for (const next of rest)
        value.key += `${next.afterComma ? "," : ""}${next.operator ? next.name!.key + next.operator : ""}${wordOf(next).key}`;
    }
    // These hold lists and phrases by design.
    const isPhrase = argument.value?.kind !== "string" && ["deltap", "text", "title", "expr"].includes(attribute.name);
    this.noteSwallowed(
      rest.filter((next) => next.operator || !isPhrase),
      attribute,
      value.key,
    );
    return { kind: "string", attribute, argument, value };
  }

  private noteSwallowed(rest: Argument[], attribute: AttributeFacts, result: string): void {
    const [argument] = rest;
    if (!argument) return;
    this.partial = true;
    if (!(argument.name?.key ?? argument.text).includes(HOLE))
      this.report("swallowed-attribute", argument.name ?? argument, {
        argument,
        by: attribute.name,
        result,
        facts: this.facts,
      });
  }

  private bindStrings(attribute: AttributeFacts, argument: Argument): Bound {
    const braced = this.bracedList(attribute, argument);
    const rest = braced ? [] : this.continuation();
    const items = braced?.items ?? [argument, ...rest.filter((next) => !next.operator)];
    const value = items.filter((item) => item.value).map(wordOf);
    this.noteSwallowed(
      rest.filter((next) => next.operator),
      attribute,
      value.map((word) => word.key).join(","),
    );
    return { kind: "strings", attribute, argument, value };
  }

  private bindArray(attribute: AttributeFacts, argument: Argument, deferred: boolean): Bound {
    if (/^\([^]*,[^]*\)$/.test(argument.text) && argument.value?.kind === "malformed")
      return this.fail("not-array", attribute, argument);
    const braced = this.bracedList(attribute, argument);
    const items = [...(braced?.items ?? [argument])];
    while (
      !braced &&
      this.list[this.index] &&
      !this.list[this.index]!.operator &&
      !this.namesAttribute(this.list[this.index]!)
    )
      items.push(this.list[this.index++]!);
    for (const item of items) {
      if (item.value?.kind === "string" || item.value?.kind === "comparison")
        return this.fail("not-number", attribute, item);
      this.checkNumber(item, attribute, false);
    }
    return { kind: "array", attribute, argument, value: items, deferred };
  }

  /** A list takes the next pair of braces in the statement, even if that belongs to another attribute. */
  private bracedList(attribute: AttributeFacts, argument: Argument): ArrayLiteral | undefined {
    if (argument.value?.kind === "array") return argument.value;
    const later = this.list.findIndex(({ value }, index) => index >= this.index && value?.kind === "array");
    const other = this.list[later];
    if (!other) return undefined;
    const last = this.list
      .slice(this.index - 1, later)
      .findLast(
        (item, index) =>
          index === 0 || !this.list.slice(this.index, this.index + index).some((each) => this.namesAttribute(each)),
      );
    this.report(
      "unbraced-array",
      { start: argument.value?.start ?? argument.end, end: (last ?? argument).end },
      { attribute: attribute.name, other: other.name?.key ?? "" },
    );
    this.index = later + 1;
    return other.value as ArrayLiteral;
  }
}

function wordOf({ value, text, end }: Argument): Word {
  const key =
    value?.kind === "name"
      ? value.key
      : unquote(tokenKeys(text).join("")).replaceAll("@", value?.kind === "string" ? " " : "@");
  // The span of an expression leaves out a bracket that starts or ends it.
  return {
    start:
      value?.kind === "name" || value?.kind === "string"
        ? value.start
        : Math.min(value?.start ?? end, Math.max(0, end - text.length)),
    end,
    text,
    key,
  };
}
