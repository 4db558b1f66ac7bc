// Paths as text, in the syntax of the system. Nothing here looks at the disk.
import { fileSystem } from "./fileSystem";

export const separator = (): string => fileSystem().paths.sep;
export const basename = (path: string, ending?: string): string => fileSystem().paths.basename(path, ending);
export const dirname = (path: string): string => fileSystem().paths.dirname(path);
export const extname = (path: string): string => fileSystem().paths.extname(path);
export const isAbsolute = (path: string): boolean => fileSystem().paths.isAbsolute(path);
export const join = (...parts: string[]): string => fileSystem().paths.join(...parts);
export const relative = (from: string, to: string): string => fileSystem().paths.relative(from, to);
/** Removes `..` as text. For a name that a user gave, `locate` follows links as the system does. */
export const resolve = (...parts: string[]): string => fileSystem().paths.resolve(...parts);

/** Whether a path is in the folder or below it. */
export function isUnder(folder: string, path: string): boolean {
  return path.startsWith(folder.endsWith(separator()) ? folder : folder + separator());
}
