export { figureBytes, pictureAsPdf } from "./figureFile";
export { previousVersion, rememberVersion } from "./tableHistory";
export { readSoundTable, readTable, writeTable } from "./tables";
export { inBatches, writeTexts } from "./writeTexts";
