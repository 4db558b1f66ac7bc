export { foldCase, NameMap } from "./nameMap";
