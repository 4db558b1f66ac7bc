// How much of this computer a study takes. It may be a login node that many people share.
import { readFileSync } from "node:fs";
import { availableParallelism, freemem, totalmem } from "node:os";

const MOST_PROCESSES = 8;
/** Also the guess where the size of a process cannot be measured. The LHC takes about this much. */
const SMALLEST_PROCESS_BYTES = 300 * 2 ** 20;
/** A process grows when it computes tables. */
const GROWTH = 1.5;

/** MAD-X's and NumPy's libraries would otherwise start a thread for each core, in each process. */
export const ONE_THREAD: Record<string, string> = Object.fromEntries(
  ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"].map((name) => [name, "1"]),
);

export interface Resources {
  cores: number;
  freeBytes: number;
}

/** `processBytes` is the size of a MAD-X that holds the job. */
export function defaultProcessCount(processBytes = 0, { cores, freeBytes }: Resources = resources()): number {
  const fitting = Math.floor(freeBytes / Math.max(SMALLEST_PROCESS_BYTES, GROWTH * processBytes));
  return Math.max(1, Math.min(MOST_PROCESSES, cores, fitting));
}

/** Only Linux tells this without another program. */
export function peakBytesOf(pid: number): number | undefined {
  try {
    const kibibytes = /^VmHWM:\s*(\d+) kB/m.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1];
    return kibibytes === undefined ? undefined : 1024 * Number(kibibytes);
  } catch {
    return undefined;
  }
}

function resources(): Resources {
  // macOS counts its file cache as used, so its free memory is always near 0.
  const free = process.platform === "darwin" ? totalmem() / 2 : freemem();
  // A login node may give each user a share of the memory.
  return { cores: availableParallelism(), freeBytes: Math.min(free, process.constrainedMemory() || Infinity) };
}
