export { ProcessSlot, runPart, shareOut, TimeLimit } from "./local";
export { defaultProcessCount, ONE_THREAD, peakBytesOf } from "./localLimits";
export type { Answer, Part, PartOutput, Step } from "./part";
