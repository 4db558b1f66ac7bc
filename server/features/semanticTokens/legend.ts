// client/assistance/contributes.json declares the types and modifiers that are not the protocol's own.
export const TOKEN_TYPES = [
  "variable",
  "element",
  "sequence",
  "macro",
  "parameter",
  "table",
  "column",
  "comment",
] as const;
export const TOKEN_MODIFIERS = ["declaration", "readonly", "defaultLibrary", "deferred", "unset", "inactive"] as const;

export type TokenType = (typeof TOKEN_TYPES)[number];

/** A bit for each modifier. */
export const Modifier = Object.fromEntries(TOKEN_MODIFIERS.map((name, index) => [name, 1 << index])) as Record<
  (typeof TOKEN_MODIFIERS)[number],
  number
>;
