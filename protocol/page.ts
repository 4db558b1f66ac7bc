import type { Picture } from "../core/plots";

/** What every host offers to its page. */
export interface CommonHostApi {
  /** Asks the user where, and writes the file. */
  saveFile(file: { extension: string; bytes: Uint8Array } | { extension: "pdf"; picture: Picture }): Promise<void>;
}
