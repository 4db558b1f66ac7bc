import { readFileSync } from "node:fs";
import { join } from "node:path";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import renderer from "@resvg/resvg-wasm/index_bg.wasm";
import { PNG_SCALE } from "../../core/plots";
import { plotFont } from "./plotFont";

/** Beyond this many pixels on a side, the picture is not enlarged any more. */
const MAX_SIDE = 10_000;

export async function pngOf(svg: string): Promise<Uint8Array> {
  await initWasm(readFileSync(join(__dirname, renderer)));
  const font = { fontBuffers: [plotFont()], sansSerifFamily: "Arimo" };
  const { width, height } = new Resvg(svg, { font });
  const value = Math.min(PNG_SCALE, MAX_SIDE / Math.max(width, height));
  return new Resvg(svg, { font, fitTo: { mode: "zoom", value } }).render().asPng();
}
