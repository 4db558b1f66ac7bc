import type { Part } from "../context";
import { completion } from "./assistance/completion";
import { hover } from "./assistance/hover";
import { inlayHints } from "./assistance/inlayHints";
import { semanticTokens } from "./assistance/semanticTokens";

export const assistance: Part = (context) => ({
  ...hover(context),
  ...completion(context),
  ...semanticTokens(context),
  ...inlayHints(context),
});
