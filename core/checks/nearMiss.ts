// Tells a misspelt name from a sibling. Real lattices are full of names one letter apart, set and unset.
import { editDistance } from "../catalog";

/** Letters that mark a plane, a side or a polarity. */
const SIBLING_LETTERS = ["xyzst", "hv", "lr", "fd", "ud", "pm", "pn", "ab", "io", "ns"];
const MARKER_LETTERS = "xyhvlrsfdp";
const LOOKALIKES = ["o0", "l1", "i1", "._"];
const WORD_LENGTH = 5;

export type Closeness =
  /** Hardly anything but a slip of the fingers. */
  | "sure"
  /** One letter more, less or other in a word. */
  | "likely"
  /** One letter of an abbreviation, which may as well name something else. */
  | "possible";

export function closeness(used: string, defined: string): Closeness | undefined {
  if (Math.max(used.length, defined.length) < 3 || editDistance(used, defined, 1) !== 1) return undefined;
  let at = 0;
  while (used[at] === defined[at]) at++;
  const [longer, shorter] = used.length >= defined.length ? [used, defined] : [defined, used];
  const [a = "", b = ""] = [longer[at], shorter[at]];
  const isDigit = (character: string): boolean => character >= "0" && character <= "9";
  const isInWord = (): boolean =>
    /[a-z]*$/.exec(longer.slice(0, at))![0].length + /^[a-z]*/.exec(longer.slice(at))![0].length >= WORD_LENGTH;
  const isAtEdge = (): boolean => !/[a-z]/.test(longer[at + 1] ?? "") || !/[a-z]/.test(longer[at - 1] ?? "");

  if (longer.length > shorter.length) {
    if (isDigit(a)) return undefined;
    if (a === "." || a === "_")
      return isDigit(longer[at - 1] ?? "") && isDigit(longer[at + 1] ?? "") ? undefined : "sure";
    if (a === longer[at - 1]) return isInWord() ? "sure" : "possible";
    if (MARKER_LETTERS.includes(a) && isAtEdge()) return longer === used || "xyhv".includes(a) ? undefined : "possible";
  } else if (longer[at + 1] !== shorter[at + 1]) {
    if (isDigit(a) && isDigit(b)) return undefined;
    return isDigit(a) || isDigit(b) ? "possible" : "sure";
  } else {
    const isPair = (group: string): boolean => group.includes(a) && group.includes(b);
    if (LOOKALIKES.some(isPair)) return "sure";
    if ((isDigit(a) && isDigit(b)) || SIBLING_LETTERS.slice(0, isAtEdge() || !isInWord() ? undefined : 4).some(isPair))
      return undefined;
    if (isAtEdge() && longer[at + 1] === undefined) return "possible";
  }
  return isInWord() && !/\d/.test(longer) ? "likely" : "possible";
}

/** What the names of one family share: all but their numbers. */
export function familyOf(key: string): string {
  return key.replace(/\d+/g, "#");
}
