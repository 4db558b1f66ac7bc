import type { Span } from "../../../grammars/madx";
import type { Place } from "../../../core/project";

/** An entry of the call or type hierarchy. */
export interface HierarchyItem {
  kind: "file" | "macro" | "class" | "element";
  /** The path of a file, or a name in lower case. */
  key: string;
  name: string;
  detail: string;
  /** The whole definition. */
  place: Place;
  /** Its name. */
  selection: Span;
}
