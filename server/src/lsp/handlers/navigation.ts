import type { Part } from "../context";

export const navigation: Part = () => ({});
