import type { Entries } from "../notes";
import { cavities } from "./cavities";
import { deflectors } from "./deflectors";
import { frameChanges } from "./frames";
import { magnets } from "./magnets";
import { passiveElements } from "./passive";
import { specialElements } from "./special";

export const elementEntries: Entries = {
  ...magnets,
  ...deflectors,
  ...cavities,
  ...passiveElements,
  ...frameChanges,
  ...specialElements,
};
