// Items for MAD-X's own words.
import { CompletionItemKind as Kind } from "vscode-languageserver-types";
import {
  attributeReference,
  attributeRole,
  commandNames,
  commandReference,
  effectsOf,
  elementClassNames,
  functionNames,
  functionReference,
  keywordReference,
  lookupFunctionNames,
  mainAttributes,
  suggestedValues,
  type AttributeFacts,
  type CommandFacts,
} from "../../../core/catalog";
import { typeText } from "../hover/reference";
import { firstSentence, isFollowedBy, spelling, type Request } from "./request";
import type { Item } from "./shortlist";
import type { Call } from "./slot";

const COMMON_COMMANDS =
  `twiss use call beam select value match plot option exec survey print printf write makethin seqedit
  track save show title system stop create fill readtable`.split(/\s+/);
const COMMON_CLASSES = `quadrupole sbend rbend drift marker sextupole multipole monitor hkicker vkicker kicker rfcavity
  octupole solenoid collimator instrument`.split(/\s+/);
const PLACING = ["at", "from", "dx", "dy", "ds", "dtheta", "dphi", "dpsi"];
const RELEVANCE_RANKS = { main: 1, other: 3, ptc: 5, none: 6 };

function commandItem({ casing }: Request, key: string, kind: Kind): Item {
  const { summary = "", inert = false } = commandReference(key) ?? {};
  return {
    label: casing.command(key),
    kind,
    detail: firstSentence(summary),
    thing: { kind: "command", key },
    isIdle: inert,
  };
}

/** The commands of the block around the cursor come first, and those of other blocks last. */
export function addCommands(request: Request, lowest = 0): void {
  const { list, block } = request;
  for (const key of new Set([...COMMON_COMMANDS, ...commandNames()])) {
    const reference = commandReference(key);
    const opener = effectsOf(key).block?.opener;
    const home = opener === key ? undefined : opener;
    const usual = COMMON_COMMANDS.includes(key) ? 1 : 2;
    let rank = Math.max(usual, lowest);
    if (reference?.inert) rank = 7;
    else if (home) rank = home === block?.kind ? 0 : 6;
    list.add(key, rank, () => commandItem(request, key, Kind.Function));
  }
}

export function addClasses(request: Request, rank: number): void {
  for (const key of new Set([...COMMON_CLASSES, ...elementClassNames()]))
    request.list.add(key, commandReference(key)?.inert ? 7 : rank, () => commandItem(request, key, Kind.Class));
}

export function addKeywords(
  request: Request,
  keys: readonly string[],
  rank: number,
  casing = request.casing.command,
): void {
  for (const key of keys) {
    request.list.add(key, rank, () => ({
      label: spelling(request, { name: casing(key), key }),
      kind: Kind.Keyword,
      detail: firstSentence((keywordReference(key) ?? commandReference(key))?.summary ?? ""),
      thing: { kind: "keyword", key },
    }));
  }
}

export function addFunctions(request: Request, rank: number): void {
  for (const key of [...lookupFunctionNames, ...functionNames]) {
    request.list.add(key, rank, () => {
      const label = request.casing.attribute(key);
      const parameters = functionReference(key)?.signatures[0] ?? [];
      const isCalled = isFollowedBy(request, "(");
      const item: Item = {
        label,
        kind: Kind.Function,
        detail: `${key}(${parameters.join(", ")})`,
        thing: { kind: "function", key },
      };
      if (isCalled) return item;
      if (parameters.length === 0) return { ...item, snippet: `${label}()` };
      return { ...item, snippet: `${label}($0)`, then: lookupFunctionNames.has(key) ? "complete" : "signature" };
    });
  }
}

/** The main ones first, in the order in which people write them. */
export function rankedAttributes({ name, attributes }: CommandFacts): [AttributeFacts, number][] {
  return [...new Set([...mainAttributes(name), ...attributes.keys()])].map((key) => [
    attributes.get(key)!,
    /^aper(?:type|ture)$/.test(key) ? 2 : RELEVANCE_RANKS[attributeReference(name, key)?.relevance ?? "other"],
  ]);
}

export function attributeItem({ casing }: Request, command: string, attribute: AttributeFacts): Item {
  return {
    label: casing.attribute(attribute.name),
    kind: Kind.Property,
    detail: typeText(command, attribute),
    thing: { kind: "attribute", key: attribute.name, of: command },
    isIdle: attributeReference(command, attribute.name)?.meaningful === false,
  };
}

/** Those that the statement has not given yet. */
export function addAttributes(request: Request, { facts, given, hasLabel }: Call, onlyFlags: boolean): void {
  const isPlaced = request.block?.kind === "sequence" && (facts.kind === "element" || facts.name === "sequence");
  for (const [attribute, usual] of rankedAttributes(facts)) {
    const { name, type } = attribute;
    // A constraint may have two bounds.
    if ((given.has(name) && type !== "constraint") || (onlyFlags && type !== "logical")) continue;
    // MAD-X ignores any other attribute on a plain placement.
    if (isPlaced && !hasLabel && !PLACING.includes(name)) continue;
    const isPosition = (name === "at" || name === "from") && (facts.kind === "element" || facts.name === "sequence");
    const positionRank = isPlaced ? 0 : 5;
    request.list.add(name, isPosition ? positionRank : usual, () => {
      const item = attributeItem(request, facts.name, attribute);
      // A flag needs no value, and a constraint may take `<` or `>`.
      if (type === "logical" || type === "constraint" || isFollowedBy(request, "=", ":=")) return item;
      const hasChoices = attributeRole(facts.name, name) ?? suggestedValues(facts.name, name);
      return { ...item, text: `${item.label}=`, then: hasChoices ? "complete" : undefined };
    });
  }
}

/** The words or codes that an attribute takes. */
export function addValues(request: Request, command: string, { name, type }: AttributeFacts): void {
  if (type === "logical") return addKeywords(request, ["true", "false"], 0, request.casing.attribute);
  const values =
    attributeReference(command, name)?.values ??
    suggestedValues(command, name)?.map((value) => ({ value, meaning: "" }));
  for (const { value: key, meaning } of values ?? []) {
    request.list.add(key, 0, () => ({
      label: spelling(request, { name: request.casing.attribute(key), key }),
      kind: Kind.EnumMember,
      detail: firstSentence(meaning),
      thing: { kind: "value", key, of: command, attribute: name },
    }));
  }
}
