import { readFileSync } from "node:fs";
import font from "@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf";
import { join } from "node:path";

/** It has the widths of Helvetica, and Greek letters. A cluster's node may have no font at all. */
export function plotFont(): Buffer {
  return readFileSync(join(__dirname, font));
}
