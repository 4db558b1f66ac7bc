// Items for the names that the job defines. What it defines only later is offered too, further down.
import { CompletionItemKind as Kind } from "vscode-languageserver-types";
import { HOLE, type Word } from "../../../grammars/madx";
import { constantReference } from "../../../core/catalog";
import { asOf, dependenciesOf, Formula, Scope, type Element, type Variable } from "../../../core/model";
import { beforeSlicing } from "../hover/lineage";
import { macroSignature } from "../hover/macro";
import { shortened, valueText } from "../hover/markup";
import { isFollowedBy, snippetText, spelling, type Request } from "./request";
import type { Item } from "./shortlist";

const MAX_DETAIL = 60;

/** The analysis may have taken the half-typed word for a definition. */
function isEcho({ word, scope }: Request, entity: { key: string; step: number; previous: unknown }): boolean {
  return (entity.key === word && entity.step === scope.step && !entity.previous) || entity.key.includes(HOLE);
}

function variableItem(request: Request, latest: Variable): Item {
  const known = asOf(latest, request.scope.step);
  const variable = known && known.origin !== "read" ? known : latest;
  const scope = variable === known ? request.scope : new Scope(request.scope.model, variable.step);
  const { key, value, constant, step } = variable;
  const result = scope.valueOf(key);
  const text = valueText(result, step < 0 ? constantReference(key)?.unit : undefined);
  const valueDetail = typeof result === "number" ? `= ${text}` : text;
  return {
    label: spelling(request, step < 0 ? { name: request.casing.attribute(key), key } : variable),
    kind: constant ? Kind.Constant : Kind.Variable,
    detail: value instanceof Formula ? shortened(`:= ${value.text.trim()}`, MAX_DETAIL) : valueDetail,
    thing: { kind: "variable", key },
  };
}

/** Takes the ranks from `rank` to `rank + 2`. */
export function addVariables(request: Request, rank: number, withConstants: boolean): void {
  const { list, scope } = request;
  for (const variable of scope.model.variables.values()) {
    if (variable.origin === "read" || (variable.constant && !withConstants) || isEcho(request, variable)) continue;
    const ownDistance = asOf(variable, scope.step) ? 0 : 2;
    const distance = variable.step < 0 ? 1 : ownDistance;
    list.add(variable.key, rank + distance, () => variableItem(request, variable));
  }
}

/** The names that deferred expressions read and nothing sets: the knobs that are left to turn. */
export function addUnsetKnobs(request: Request, rank: number): void {
  const { model } = request.scope;
  const graph = dependenciesOf(model);
  for (const key of request.list.hasRoomAt(rank) ? graph.variablesInFormulas() : []) {
    if (key === request.word || !request.list.matches(key) || key.includes(HOLE)) continue;
    if ((model.variables.getByKey(key)?.origin ?? "read") !== "read") continue;
    request.list.add(key, rank, () => ({
      label: spelling(request, { name: (graph.usesOf(key)[0]!.input as Word).text, key }),
      kind: Kind.Variable,
      detail: "not set",
      thing: { kind: "variable", key },
    }));
  }
}

export function elementItem(request: Request, element: Element): Item {
  const { parent, facts } = beforeSlicing(element)!;
  return {
    label: spelling(request, element),
    kind: Kind.Struct,
    detail: [parent?.site ? parent.name : "", facts?.name ?? ""].filter(Boolean).join(" ← "),
    thing: { kind: "element", key: element.key },
  };
}

/** In the order of their definition, which puts classes first. Takes the ranks `rank` and `rank + 1`. */
export function addElements(request: Request, rank: number, amend = (item: Item): Item => item): void {
  const { list, scope } = request;
  for (const element of list.hasRoomAt(rank) ? scope.model.elements.values() : []) {
    const { key } = element;
    if (!element.site || !list.matches(key) || key.includes("$") || isEcho(request, element)) continue;
    list.add(key, rank + Number(!asOf(element, scope.step)), () => amend(elementItem(request, element)));
  }
}

export function addSequences(request: Request, rank: number): void {
  const { list, scope } = request;
  const { lines, sequences } = scope.model;
  for (const thing of [...lines.values(), ...sequences.values()]) {
    if (isEcho(request, thing)) continue;
    const { key } = thing;
    list.add(key, rank + Number(!scope.sequence(key) && !scope.line(key)), () => {
      const length = "length" in thing ? scope.resolve(thing.length) : undefined;
      return {
        label: spelling(request, thing),
        kind: Kind.Module,
        detail:
          length === undefined ? "line" : `sequence${typeof length === "number" ? `, ${valueText(length, "m")}` : ""}`,
        thing: { kind: "sequence", key },
      };
    });
  }
}

/** With `withArguments`, accepting one writes its parameters as places to fill in. */
export function addMacros(request: Request, rank: number, withArguments: boolean): void {
  const { list, scope } = request;
  for (const macro of scope.model.macros.values()) {
    const { key, name, definition } = macro;
    const places = definition.parameters.map(({ text }, index) => `\${${index + 1}:${snippetText(text)}}`);
    const isFilled = withArguments && places.length > 0 && !isFollowedBy(request, "(");
    if (key.includes(HOLE)) continue;
    list.add(key, rank + Number(!scope.macro(key)), () => ({
      label: spelling(request, macro),
      kind: Kind.Method,
      detail: shortened(`macro ${macroSignature(definition)}`, MAX_DETAIL),
      thing: { kind: "macro", key },
      snippet: isFilled ? `${snippetText(name)}(${places.join(", ")})` : undefined,
      then: isFilled ? "signature" : undefined,
    }));
  }
}

export function addLabels({ list, scope }: Request, rank: number): void {
  for (const [key, { statement }] of scope.model.labels) {
    const label = (statement.kind === "command" && statement.label?.text) || key;
    list.add(key, rank, () => ({
      label,
      kind: Kind.Method,
      detail: "labelled command",
      thing: { kind: "label", key },
    }));
  }
}

export function addBlocks(request: Request, rank: number, amend = (item: Item): Item => item): void {
  for (const block of request.scope.model.blocks.values()) {
    const { key } = block;
    request.list.add(key, rank, () =>
      amend({ label: spelling(request, block), kind: Kind.Struct, detail: "beta0", thing: { kind: "block", key } }),
    );
  }
}

export function addParameters({ list, cursor }: Request): void {
  for (const label of cursor.parameters)
    list.add(label.toLowerCase(), 0, () => ({ label, kind: Kind.TypeParameter, detail: "parameter" }));
}
