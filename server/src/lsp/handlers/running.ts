import type { Part } from "../context";

export const running: Part = () => ({});
