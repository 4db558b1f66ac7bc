import type { Part } from "../context";
import { formatting } from "./navigation/formatting";
import { hierarchies } from "./navigation/hierarchies";
import { names } from "./navigation/names";
import { renaming } from "./navigation/renaming";
import { structure } from "./navigation/structure";

export const navigation: Part = (context) => ({
  ...names(context),
  ...renaming(context),
  ...structure(context),
  ...hierarchies(context),
  ...formatting(context),
});
