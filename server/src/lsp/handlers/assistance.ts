import type { Part } from "../context";

export const assistance: Part = () => ({});
