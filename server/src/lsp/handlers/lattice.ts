import type { Part } from "../context";

export const lattice: Part = () => ({});
