// The elements that MAKETHIN makes of a thick one, under the names that MAD-X gives them.
import { type Element, type Quantity, type Setting, type Slicing } from "../entities";
import type { Interpreter } from "../interpreter";
import { Unknown } from "../value";
import { arcOver, combined, dividedBy } from "./arithmetic";
import { CannotSlice, roughly } from "./cannotSlice";

type Values = Map<string, Setting["value"]>;

export const TINY = 1e-15;
const NOT_COPIED = ["l", "lrad", "slot_id", "assembly_id", "slice", "comments", "at", "from"];
const FACES = ["e1", "e2", "h1", "h2", "hgap", "fint", "fintx"];
const SHARED_AMONG_SLICES = ["kick", "hkick", "vkick", "chkick", "cvkick"];
const WIRES = ["current", "xma", "yma", "l_phy", "l_int", "closed_orbit"];
export const BECOME_MULTIPOLES = ["sbend", "rbend", "quadrupole", "sextupole", "octupole"];

export class Slices {
  /** By name, in the order in which they were made. */
  readonly made = new Map<string, Element>();
  private readonly values = new Map<Element, Values>();

  constructor(private readonly interpreter: Interpreter) {}

  /** Along the arc. */
  lengthOf(thick: Element): Quantity {
    return (this.given(thick).get("l") ?? 0) as Quantity;
  }

  /** What the job has given the element or, failing that, one of its classes. An RBEND comes as the equal SBEND. */
  given(thick: Element): Values {
    let values = this.values.get(thick);
    if (values) return values;
    const { model, scope } = this.interpreter;
    values = new Map();
    for (let owner: Element | undefined = thick; owner?.site; owner = owner.parent)
      for (const { attribute, value } of model.settingsOf(owner).toReversed())
        if (!values.has(attribute)) values.set(attribute, value);
    this.values.set(thick, values);
    const angle = (values.get("angle") ?? 0) as Quantity;
    if (thick.facts?.name !== "rbend" || Math.abs(roughly(scope.resolve(angle))) < TINY) return values;
    if (scope.option("rbarc") !== 0) values.set("l", arcOver(scope, (values.get("l") ?? 0) as Quantity, angle));
    for (const face of ["e1", "e2"])
      values.set(face, combined(scope, (values.get(face) ?? 0) as Quantity, "+", dividedBy(scope, angle, 2)));
    return values;
  }

  /** A class of the thick element is sliced too, and its slice is the class of this one. */
  thin(thick: Element, slicing: Slicing, index: number): Element {
    const type = thick.facts!.name;
    const isMagnet = BECOME_MULTIPOLES.includes(type);
    if (!thick.site) return isMagnet ? this.builtIn("multipole") : thick;
    const [whole, numbered] = [this.find(thick.key), this.find(`${thick.key}..${index + 1}`)];
    if (numbered?.slice?.of === thick) return numbered;
    if (index === 0 && whole?.slice?.of === thick && whole.facts?.name !== "marker") return whole;
    const parent = this.thin(thick.parent!, slicing, index);
    return this.make(thick, slicing, slicing.count === 1 ? "" : `..${index + 1}`, parent, () => {
      const values = this.copied(thick);
      const share = (whole: Setting["value"]): Quantity => dividedBy(this.scope, whole as Quantity, slicing.count);
      if (isMagnet) this.setComponents(values, thick, slicing.count);
      if (type === "solenoid" && values.has("ks")) values.set("ksi", share(this.integrated(thick, "ks")));
      for (const name of type === "elseparator" ? ["ex", "ey"] : []) {
        values.set(`${name}_l`, share(this.integrated(thick, name)));
        values.delete(name);
      }
      for (const name of SHARED_AMONG_SLICES) if (values.has(name)) values.set(name, share(values.get(name)!));
      this.shareCurrent(values, slicing);
      return values.set("lrad", share(this.lengthOf(thick)));
    });
  }

  wire(thick: Element, slicing: Slicing, index: number): Element {
    return this.make(thick, slicing, slicing.count === 1 ? "_wire" : `_wire..${index + 1}`, this.builtIn("wire"), () =>
      this.shareCurrent(new Map([...this.given(thick)].filter(([name]) => WIRES.includes(name))), slicing),
    );
  }

  /** The first, a middle or the last of several thick slices. The only one counts as a middle one. */
  thick(thick: Element, slicing: Slicing, suffix: "_en" | "_bo" | "_ex", share: number, hasEdges: boolean): Element {
    const type = thick.facts!.name === "rbend" ? "sbend" : thick.facts!.name;
    return this.make(thick, slicing, suffix, this.builtIn(type), () => {
      const values = this.copied(thick).set("l", this.lengthOf(thick));
      for (const name of ["l", "angle"])
        if (values.has(name)) values.set(name, combined(this.scope, values.get(name) as Quantity, "*", share));
      if (type !== "sbend") return values;
      const keepsFace = !hasEdges && suffix !== "_bo";
      if (suffix === "_ex" && !values.has("fintx")) values.set("fintx", values.get("fint") ?? 0);
      const lost = { _en: ["e2", "h2", "fintx"], _ex: ["e1", "h1", "fint"], _bo: FACES }[keepsFace ? suffix : "_bo"];
      for (const name of lost) values.delete(name);
      if (!keepsFace || suffix !== "_en") values.set("kill_ent_fringe", 1);
      if (!keepsFace || suffix !== "_ex") values.set("kill_exi_fringe", 1);
      return values;
    });
  }

  edge(thick: Element, slicing: Slicing, isEntrance: boolean): Element {
    return this.make(thick, slicing, isEntrance ? "_den" : "_dex", this.builtIn("dipedge"), () => {
      const given = this.given(thick);
      const of = (name: string): Quantity | undefined => given.get(name) as Quantity | undefined;
      return new Map<string, Quantity>([
        ["h", of("k0") ?? combined(this.scope, of("angle") ?? 0, "/", this.lengthOf(thick))],
        ["e1", of(isEntrance ? "e1" : "e2") ?? 0],
        ["he", of(isEntrance ? "h1" : "h2") ?? 0],
        ["fint", (isEntrance ? undefined : of("fintx")) ?? of("fint") ?? 0],
        ["hgap", of("hgap") ?? 0],
        ["tilt", of("tilt") ?? 0],
        ["entrance", Number(isEntrance)],
      ]);
    });
  }

  /** With no suffix, it stands at the centre and takes over the element's name. */
  marker(thick: Element, slicing: Slicing, suffix: "" | "_mken" | "_mkex"): Element {
    return this.make(thick, slicing, suffix, this.builtIn("marker"), () => this.copied(thick));
  }

  private get scope(): Interpreter["scope"] {
    return this.interpreter.scope;
  }

  private builtIn(type: string): Element {
    return this.scope.element(type)!;
  }

  private find(key: string): Element | undefined {
    return this.made.get(key) ?? this.scope.element(key);
  }

  private copied(thick: Element): Values {
    return new Map([...this.given(thick)].filter(([name]) => !NOT_COPIED.includes(name)));
  }

  private shareCurrent(values: Values, { count }: Slicing): Values {
    const currents = values.get("current");
    if (!Array.isArray(currents)) return values;
    return values.set(
      "current",
      (currents as Quantity[]).map((each) => dividedBy(this.scope, each, count)),
    );
  }

  private integrated(thick: Element, strength: string): Quantity {
    const value = (this.given(thick).get(strength) ?? 0) as Quantity;
    return value === 0 ? 0 : combined(this.scope, value, "*", this.lengthOf(thick));
  }

  /** The multipole gets an `angle` only where `k0` bends by another one. */
  private setComponents(values: Values, thick: Element, count: number): void {
    const { scope } = this;
    const angle = values.get("angle") as Quantity | undefined;
    const size = (quantity: Quantity): number => roughly(scope.resolve(quantity));
    const bendsByAngle = angle !== undefined && Math.abs(size((values.get("k0") ?? 0) as Quantity)) < TINY;
    const components = (skew: string): Quantity[] =>
      [0, 1, 2, 3].map((order) => {
        const name = `k${order}${skew}`;
        const asGiven = skew ? ((values.get(name) ?? 0) as Quantity) : angle;
        return dividedBy(scope, order === 0 && bendsByAngle ? asGiven! : this.integrated(thick, name), count);
      });
    const differs =
      angle !== undefined && !bendsByAngle && Math.abs(size(this.integrated(thick, "k0")) - size(angle)) > TINY;
    values.set("angle", differs ? dividedBy(scope, angle, count) : 0);
    for (const [name, skew] of [
      ["knl", ""],
      ["ksl", "s"],
    ] as const) {
      const list = components(skew);
      if (list.some((each) => each !== 0) || !values.has(name)) values.set(name, list);
    }
  }

  /** MAD-X makes each name once, and hands the same element to every later MAKETHIN. */
  private make(thick: Element, slicing: Slicing, suffix: string, parent: Element, valuesOf: () => Values): Element {
    const { model, now, site } = this.interpreter;
    const key = thick.key + suffix;
    const previous = this.find(key);
    if (previous?.slice?.of === thick) return previous;
    if (previous?.slice && previous !== thick)
      throw new CannotSlice(new Unknown("run", `MAKETHIN has already created another ${key}`, site));
    const { facts } = parent;
    const initialSettings: Setting[] = [];
    for (const [attribute, value] of valuesOf())
      if (facts!.attributes.has(attribute)) initialSettings.push({ attribute, value, site, argument: undefined });
    const element: Element = {
      name: thick.name + suffix,
      key,
      step: now,
      previous,
      site,
      parent,
      facts,
      initialSettings,
      updateSlot: model.updates.slotOf(key),
      unknown: undefined,
      slice: { ...slicing, of: thick },
    };
    this.made.set(key, element);
    return element;
  }
}
