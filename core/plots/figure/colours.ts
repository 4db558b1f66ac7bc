export const LIGHT_COLOURS = {
  blue: "#0b66b3",
  red: "#d1432b",
  green: "#128a5e",
  orange: "#d98a00",
  purple: "#7d54b8",
  cyan: "#1ba0c4",
  magenta: "#c43d96",
  olive: "#7f8c1f",
  brown: "#8c5a3c",
  grey: "#858585",
  ink: "#1a1a1a",
};

type ColourName = keyof typeof LIGHT_COLOURS;
/** A name follows the theme; a code does not. */
export type Colour = ColourName | `#${string}`;
export type Palette = Record<ColourName, string>;

export const DARK_COLOURS: Palette = {
  blue: "#4daafc",
  red: "#ff7b63",
  green: "#45c98f",
  orange: "#f2b53c",
  purple: "#b58cf0",
  cyan: "#5fd7e8",
  magenta: "#f07cc8",
  olive: "#b9c95a",
  brown: "#c9977a",
  grey: "#8f8f8f",
  ink: "#d4d4d4",
};

const CYCLE = (Object.keys(LIGHT_COLOURS) as Colour[]).filter((colour) => colour !== "ink");
export const COLOUR_COUNT = CYCLE.length;

export function nthColour(index: number): Colour {
  return CYCLE[index % CYCLE.length]!;
}

export function colourIn(palette: Palette, colour: Colour): string {
  return colour.startsWith("#") ? colour : palette[colour as ColourName];
}

/** From purple over green to yellow. It gets steadily lighter, so it can also be read in grey. */
const SCALE = [
  [72, 28, 110],
  [56, 88, 140],
  [33, 145, 140],
  [94, 201, 98],
  [240, 222, 35],
] as const;

/** `share` runs from 0 to 1. */
export function scaleColour(share: number): Colour {
  const place = Math.max(0, Math.min(1, share || 0)) * (SCALE.length - 1);
  const below = Math.min(SCALE.length - 2, Math.floor(place));
  const mixed = SCALE[below]!.map((from, part) => from + (SCALE[below + 1]![part]! - from) * (place - below));
  return `#${mixed.map((part) => Math.round(part).toString(16).padStart(2, "0")).join("")}`;
}
