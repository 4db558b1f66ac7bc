import type { Model } from "../../core/model";
import { separator } from "../../core/project";

/** A file's name, with as many of its folders as tell it from the other files of the job. */
export function fileLabel(model: Model, path: string): string {
  const parts = path.split(separator());
  const others = [...model.files.keys()].filter((other) => other !== path);
  for (let count = 1; count < parts.length; count++) {
    const label = parts.slice(-count).join(separator());
    if (!others.some((other) => other.endsWith(separator() + label))) return label;
  }
  return path;
}
