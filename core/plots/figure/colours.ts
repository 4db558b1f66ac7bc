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

export type Colour = keyof typeof LIGHT_COLOURS;
export type Palette = Record<Colour, string>;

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
