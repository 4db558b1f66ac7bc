import { statSync } from "node:fs";
import { basename } from "node:path";
import { decode } from "../project/encoding";
import { MAX_TEXT_BYTES, readBytes, writeAtomically } from "../project/files";
import { UserError } from "../project/userError";
import { isReplaceable, stamped } from "./stamp";

/** Writes the export of `source`. `confirm` decides where that would replace text that no export wrote. */
export async function writeExport(
  markdown: string,
  source: string,
  target: string,
  confirm: () => PromiseLike<boolean>,
): Promise<boolean> {
  const [script, existing] = [source, target].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  if (existing?.isFile()) {
    if (existing.ino === script?.ino && existing.dev === script.dev) {
      throw new UserError(`Cannot write ${target}: it is the script itself.`);
    }
    const ours = existing.size <= MAX_TEXT_BYTES && isReplaceable(decode(readBytes(target)).text, basename(source));
    if (!ours && !(await confirm())) return false;
  }
  writeAtomically(target, stamped(markdown, basename(source)));
  return true;
}
