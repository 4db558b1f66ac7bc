import type { Part } from "../context";

export const plots: Part = () => ({});
