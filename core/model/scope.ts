import { HOLE, type AttributeName } from "../../grammars/madx";
import { findCommand, particleNames } from "../catalog";
import {
  asOf,
  Formula,
  type Beam,
  type CommandRun,
  type Element,
  type Line,
  type Macro,
  type Quantity,
  type Sequence,
  type Setting,
} from "./entities";
import { Evaluator } from "./evaluator";
import { Model } from "./model";
import { calculate, gradeOf, Unknown, type Value } from "./value";

const SLICE_SUFFIX = /(?:\.\.\d+|_(?:den|dex|en|ex|bo))+$/;
const KICK_SYNONYMS: Record<string, Record<string, string | undefined> | undefined> = {
  hkicker: { kick: "hkick", hkick: "kick" },
  vkicker: { kick: "vkick", vkick: "kick" },
};

/** A model as of one step: `new Scope(model)` is the end of the job. All names are in lower case. */
export class Scope extends Evaluator {
  at(step: number): Scope {
    return new Scope(this.model, step);
  }

  /** After a MAKETHIN that we could not follow, it also finds the names that slices may have. */
  element(key: string): Element | undefined {
    const element = asOf(this.model.elements.getByKey(key), this.step);
    if (element || !this.model.state.hasUnknownSlices || !SLICE_SUFFIX.test(key)) return element;
    const sliced = asOf(this.model.elements.getByKey(key.replace(SLICE_SUFFIX, "")), this.step);
    return sliced && !sliced.facts
      ? { ...sliced, name: key, key, previous: undefined, initialSettings: [] }
      : undefined;
  }

  block(key: string): Element | undefined {
    return asOf(this.model.blocks.getByKey(key), this.step);
  }

  sequence(key: string): Sequence | undefined {
    const sequence = asOf(this.model.sequences.getByKey(key), this.step);
    return sequence?.deleted ? undefined : sequence;
  }

  line(key: string): Line | undefined {
    return asOf(this.model.lines.getByKey(key), this.step);
  }

  macro(key: string): Macro | undefined {
    return asOf(this.model.macros.getByKey(key), this.step);
  }

  /** The beam of a sequence, or else the default beam. */
  beam(sequence = ""): Beam {
    return asOf(this.model.beams.getByKey(sequence), this.step) ?? asOf(this.model.beams.getByKey(""), this.step)!;
  }

  beamValue(beam: Beam, attribute: string): Value {
    return this.unlessStale(
      Object.hasOwn(beam.values, attribute) ? this.resolve(beam.values[attribute]!) : 0,
      beam.step,
    );
  }

  option(name: string): Value {
    const setting = asOf(this.model.options.getByKey(name), this.step)?.setting;
    return setting ? this.numberIn(setting) : Number(findCommand("option")?.attributes.get(name)?.default ?? 0);
  }

  /** A numeric or logical attribute of a command: as given, or else its default. */
  commandNumber({ name, settings }: Pick<CommandRun, "name" | "settings">, attribute: string): Value {
    const setting = settings.get(attribute);
    return setting ? this.numberIn(setting) : Number(findCommand(name)?.attributes.get(attribute)?.default ?? 0);
  }

  /** What gives an element's attribute its value: a setting of its own, or one that it was defined with. */
  setting(element: Element, attribute: string): Setting | undefined {
    let limit = this.step;
    for (let owner: Element | undefined = element; owner; owner = owner.parent) {
      const { initialSettings } = owner;
      for (let update = this.model.updates.getAt(owner.updateSlot); update; update = update.previous) {
        const updated = update.of === initialSettings ? lastUpTo(update.settings, attribute, limit) : undefined;
        if (updated) return updated;
      }
      const setting = lastUpTo(initialSettings, attribute, limit);
      if (setting) return setting;
      limit = Math.min(limit, owner.step);
    }
    return undefined;
  }

  /** A numeric or logical attribute as it is stored: the chord, for the `l` of an RBEND. */
  stored(element: Element, attribute: string): Value {
    const setting = this.setting(element, attribute);
    const fallback = setting ? undefined : element.facts?.attributes.get(attribute)?.default;
    const byDefault = typeof fallback === "number" || fallback === true ? Number(fallback) : 0;
    const value = setting ? this.numberIn(setting) : byDefault;
    return (
      this.uncertaintyAbout(element, setting, attribute)?.withLikely(
        element.unknown || typeof value !== "number" ? undefined : value,
      ) ?? value
    );
  }

  array(element: Element, attribute: string): Value[] {
    const setting = this.setting(element, attribute);
    const stored = setting?.value ?? element.facts?.attributes.get(attribute)?.default;
    const uncertainty =
      this.uncertaintyAbout(element, setting, attribute) ?? (stored instanceof Unknown ? stored : undefined);
    if (uncertainty) return [uncertainty];
    return Array.isArray(stored) ? (stored as Quantity[]).map((item) => this.resolve(item)) : [];
  }

  text(element: Element, attribute: string): string | Unknown | undefined {
    const setting = this.setting(element, attribute);
    const stored = setting?.value ?? element.facts?.attributes.get(attribute)?.default;
    return (
      this.uncertaintyAbout(element, setting, attribute) ??
      (typeof stored === "string" || stored instanceof Unknown ? stored : undefined)
    );
  }

  /** What `element->attribute` gives: the arc for the `l` of an RBEND, and `k1l` and the like of a multipole. */
  number(element: Element, attribute: string): Value {
    const type = element.facts?.name;
    if (type === "rbend" || type === "sbend") {
      if (attribute === "blen") return this.stored(element, "l");
      if (attribute === "rhoinv" || (attribute === "l" && type === "rbend")) return this.bendValue(element, attribute);
    } else if (type === "multipole") {
      if (attribute === "l") return element.unknown ?? 0;
      const order = /^k(\d+).*l$/.exec(attribute)?.[1];
      if (order) {
        const components = this.array(element, attribute.includes("s") ? "ksl" : "knl");
        return (
          components[Number(order)] ??
          (components.length === 1 && gradeOf(components[0]!) === "unknown" ? components[0]! : 0)
        );
      }
    }
    const adjusted = attribute === "freq" || attribute === "ktap" ? this.model.adjustedFrom.get(attribute) : undefined;
    if (
      adjusted &&
      adjusted.step <= this.step &&
      (attribute === "ktap" || (type === "rfcavity" && this.stored(element, "harmon") !== 0))
    )
      return adjusted.unknown;
    const value = this.stored(element, attribute);
    const synonym = value === 0 && type ? KICK_SYNONYMS[type]?.[attribute] : undefined;
    return typeof synonym === "string" ? this.stored(element, synonym) : value;
  }

  protected attributeValue({ owner, attribute }: AttributeName): Value {
    if (owner.key.includes(HOLE) || attribute.key.includes(HOLE)) return this.unknownText();
    if (owner.key.startsWith("beam")) return this.beamValue(this.beam(owner.key.split("%")[1]), attribute.key);
    const element = this.element(owner.key) ?? this.block(owner.key);
    if (element) return this.number(element, attribute.key);
    if (particleNames.includes(owner.key))
      return Number(findCommand(owner.key)?.attributes.get(attribute.key)?.default ?? 0);
    if (findCommand(owner.key) || this.model.labels.has(owner.key))
      return new Unknown("run", "it is an attribute of a command", this.site);
    return this.assignedByPartlyKnownName(`${owner.key}->${attribute.key}`, -1) ?? this.incomplete ?? 0;
  }

  private bendValue(element: Element, attribute: string): Value {
    const length = this.stored(element, "l");
    const isArc = attribute === "l" ? this.option("rbarc") : 1;
    if (isArc === 0) return length;
    const angle = this.stored(element, "angle");
    if (typeof isArc !== "number") return isArc.withLikely(undefined);
    if (attribute === "rhoinv") return calculate((l, a) => a / l, length, angle);
    return calculate((l, a) => (Math.abs(a) > 1e-8 ? (l * a) / (2 * Math.sin(a / 2)) : l), length, angle);
  }

  private numberIn({ value }: Setting): Value {
    return typeof value === "number" || value instanceof Unknown || value instanceof Formula ? this.resolve(value) : 0;
  }

  private uncertaintyAbout(element: Element, setting: Setting | undefined, attribute: string): Unknown | undefined {
    const step = setting?.site.step ?? element.step;
    if (element.unknown && step <= element.step) return element.unknown;
    const partlyKnown = this.model.partlyKnownAssignments.length
      ? this.assignedByPartlyKnownName(`${element.key}->${attribute}`, step)
      : undefined;
    return (
      partlyKnown ??
      (element.step < 0 && !setting ? undefined : this.staleSince(setting?.site.step ?? classStep(element)))
    );
  }
}

function lastUpTo(settings: readonly Setting[], attribute: string, step: number): Setting | undefined {
  for (let index = settings.length - 1; index >= 0; index--) {
    const setting = settings[index]!;
    if (setting.attribute === attribute && setting.site.step <= step) return setting;
  }
  return undefined;
}

/** A default holds as far as we have seen all of the element's line of descent. */
function classStep(element: Element): number {
  let oldest = element;
  while (oldest.parent?.site) oldest = oldest.parent;
  return oldest.step;
}

/** No text that we cannot see is executed between two steps. -1 is the start of the job. */
export function isAllSeen(model: Model, from: number, to: number): boolean {
  const scope = new Scope(model, to);
  const lostAt = model.incompleteFrom?.step ?? Infinity;
  return !scope.staleSince(from) && !(from <= lostAt && lostAt <= to && lostAt !== Infinity);
}
