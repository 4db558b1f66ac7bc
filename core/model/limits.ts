/** Statements executed in loops and macros, in one job. Past it, what they set is unknown. */
export const LOOP_BUDGET = 1_000_000;
/** Reading this many characters of a macro's expansion costs one step of that budget. */
export const CHARACTERS_PER_STEP = 12;
export const MAX_CALL_DEPTH = 100;
/** Of macros and files together. */
export const MAX_NESTING = 400;
/** Elements in one expanded line or sequence. */
export const MAX_LAYOUT_SIZE = 1_000_000;
