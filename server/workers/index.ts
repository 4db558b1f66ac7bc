export { documentWithResults } from "./documentWithResults";
