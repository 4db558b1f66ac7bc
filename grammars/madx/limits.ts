/** MAD-X's own stack holds 100 parentheses. */
export const MAX_BRACKET_DEPTH = 99;
export const MAX_EXPRESSION_TOKENS = 5000;
