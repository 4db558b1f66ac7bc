export type SessionItemKind = "variables" | "elements" | "sequences" | "tables";

export interface SessionItem {
  name: string;
  /** A live value, a class or a size. */
  detail: string;
}
