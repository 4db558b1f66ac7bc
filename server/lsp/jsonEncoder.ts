// The outline of the LHC is megabytes of JSON. Written in one go, it would keep every other request waiting.
import type { Steps } from "../../core/model";
import { runInSlices } from "../features";

const VALUES_BETWEEN_PAUSES = 4000;

/** How many values it holds, counted only until there are too many for one go. */
function sizeOf(value: unknown, size = 0): number {
  if (typeof value !== "object" || value === null) return size + 1;
  for (const member of Array.isArray(value) ? value : Object.values(value)) {
    size = sizeOf(member, size);
    if (size > VALUES_BETWEEN_PAUSES) break;
  }
  return size + 1;
}

function* writeItems(items: readonly unknown[], write: (text: string) => void): Steps {
  for (let start = 0; start < items.length;) {
    let end = start;
    let size = 0;
    while (end < items.length && (size = sizeOf(items[end], size)) <= VALUES_BETWEEN_PAUSES) end++;
    if (start > 0) write(",");
    if (end > start) write(JSON.stringify(items.slice(start, end)).slice(1, -1));
    else yield* writeValue(items[end++], write);
    start = end;
    yield;
  }
}

function* writeValue(value: unknown, write: (text: string) => void): Steps {
  if (sizeOf(value) <= VALUES_BETWEEN_PAUSES) return write(JSON.stringify(value));
  if (Array.isArray(value)) {
    write("[");
    yield* writeItems(value, write);
    return write("]");
  }
  const members = Object.entries(value as object).filter(([, member]) => member !== undefined);
  write("{");
  for (const [index, [key, member]] of members.entries()) {
    write(`${index ? "," : ""}${JSON.stringify(key)}:`);
    yield* writeValue(member, write);
  }
  write("}");
}

export const jsonEncoder = {
  name: "application/json",
  async encode(message: unknown): Promise<Uint8Array> {
    const parts: Buffer[] = [];
    await runInSlices(writeValue(message, (text) => parts.push(Buffer.from(text))));
    return Buffer.concat(parts);
  },
};
