// The rows and columns of an orbit response matrix: horizontal ones first.
import type { Selection } from "../format/common";
import type { Devices } from "../format/response";
import type { At } from "../format/studyFile";
import { distinct, type Elements, type ElementOccurrence } from "../process/elements";

export const PLANES = ["x", "y"] as const;
export type Plane = (typeof PLANES)[number];

export interface Device extends ElementOccurrence {
  plane: Plane;
}

export interface Layout {
  monitors: Device[];
  steerers: Device[];
}

/** For each class, the attribute that kicks in each plane. */
const KICKS = new Map<string, Partial<Record<Plane, string>>>([
  ["hkicker", { x: "kick" }],
  ["vkicker", { y: "kick" }],
  ["kicker", { x: "hkick", y: "vkick" }],
  ["tkicker", { x: "hkick", y: "vkick" }],
]);
const READERS = { x: ["monitor", "hmonitor"], y: ["monitor", "vmonitor"] };
const ADJECTIVES = { x: "horizontal", y: "vertical" };

export const planesOf = ({ keyword }: ElementOccurrence): Plane[] =>
  PLANES.filter((plane) => KICKS.get(keyword)?.[plane]);
export const kickOf = ({ name, keyword, plane }: Device): string => `${name}->${KICKS.get(keyword)![plane]}`;

/** The name of a steerer's column. One that kicks in both planes has `:X` or `:Y`. */
export function columnOf(steerer: Device): string {
  return `${steerer.name}${planesOf(steerer).length > 1 ? `:${steerer.plane}` : ""}`.toUpperCase();
}

export async function chooseDevices(
  elements: Elements,
  monitors: Devices | undefined,
  steerers: Devices | undefined,
): Promise<Layout> {
  const layout: Layout = { monitors: [], steerers: [] };
  for (const plane of PLANES) {
    const pick = (
      given: Devices,
      key: string,
      what: string,
      fits: (place: ElementOccurrence) => boolean,
    ): Promise<ElementOccurrence[]> => {
      const [selection = [], at]: [Selection | undefined, At] = Array.isArray(given)
        ? [given, [key]]
        : [given[plane], [key, plane]];
      return elements.select(selection, at, what, fits);
    };
    const kicks = (place: ElementOccurrence): boolean => planesOf(place).includes(plane);
    const reading = monitors
      ? await pick(monitors, "monitors", "element", () => true)
      : elements.all.filter(({ keyword }) => READERS[plane].includes(keyword));
    let kicking = elements.all.filter(({ keyword }) => keyword !== "tkicker");
    if (Array.isArray(steerers))
      kicking = await pick(steerers, "steerers", "kicker", (each) => planesOf(each).length > 0);
    else if (steerers) kicking = await pick(steerers, "steerers", `${ADJECTIVES[plane]} kicker`, kicks);
    layout.monitors.push(...reading.map((place) => ({ ...place, plane })));
    layout.steerers.push(...distinct(kicking.filter(kicks)).map((place) => ({ ...place, plane })));
  }
  return layout;
}
