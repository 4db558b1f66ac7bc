import { connectToHost } from "../shared/host";
import type { LatticeHostApi, LatticePageApi } from "../../protocol";

/** The page fills these in once it is there. */
export const page: LatticePageApi = { refresh: () => undefined, select: () => undefined, setRunning: () => undefined };
export const { host } = connectToHost<LatticeHostApi>(page);
