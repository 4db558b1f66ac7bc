import { isAbsolute, relative, sep } from "node:path";

/** From the current folder if the file is under it, else absolute. */
export function displayPath(path: string): string {
  const short = relative(process.cwd(), path);
  return short.startsWith(`..${sep}`) || isAbsolute(short) ? path : short;
}
