import { figureSvg, pictureOf, type Figure, type Picture } from "../../core/plots";

// The two libraries are large, so each is loaded only when it is used.

export async function pictureAsPdf(picture: Picture): Promise<Uint8Array> {
  return (await import("./pdf")).pdfOf(picture);
}

export async function figureBytes(figure: Figure, format: "png" | "pdf"): Promise<Uint8Array> {
  return format === "pdf" ? pictureAsPdf(pictureOf(figure)) : (await import("./png")).pngOf(figureSvg(figure));
}
