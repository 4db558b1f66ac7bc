// Figures on their way from the server, which packs them, to the page, which unpacks them.
import { unwrapFigure, type Figure, type Unwrapping } from "../../plots";
import { decodeLatin1 } from "../../project";
import type { Strip } from "./strip";

const TYPES = { Float64Array, Uint32Array };

/** JSON has neither typed arrays nor NaN. */
export function packFigure(figure: Figure): string {
  return JSON.stringify(figure, (_, value: unknown) =>
    value instanceof Float64Array || value instanceof Uint32Array
      ? {
          typed: value.constructor.name,
          base64: btoa(decodeLatin1(new Uint8Array(value.buffer, value.byteOffset, value.byteLength))),
        }
      : value,
  );
}

export function unpackFigure(text: string): Figure {
  return JSON.parse(text, (_, value: { typed?: keyof typeof TYPES; base64: string } | null) => {
    if (!value?.typed) return value;
    const binary = atob(value.base64);
    const bytes = new Uint8Array(binary.length);
    for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
    return new TYPES[value.typed](bytes.buffer);
  }) as Figure;
}

/** With `unwrapping`, the figure's own curves must be unwrapped already. */
export function withStrip(figure: Figure, strip: Strip, unwrapping?: Unwrapping): Figure {
  const [first, ...others] = figure.panels;
  const alone = { magnets: strip.magnets, panels: [{ ...first!, series: [], marks: strip.marks }] };
  const { magnets, panels } = unwrapFigure(alone, unwrapping);
  const marks = [...(first!.marks ?? []), ...(panels[0]!.marks ?? [])];
  return { ...figure, magnets, panels: [{ ...first!, marks }, ...others] };
}
