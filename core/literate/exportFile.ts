import {
  basename,
  decode,
  fileSystem,
  inputAt,
  MAX_TEXT_BYTES,
  readBytes,
  UserError,
  writeAtomically,
} from "../project";
import { isReplaceable, stamped } from "./stamp";

/** Writes the export of `source`. `confirm` decides where that would replace text that no export wrote. */
export async function writeExport(
  markdown: string,
  source: string,
  target: string,
  confirm: () => PromiseLike<boolean>,
): Promise<boolean> {
  if (inputAt(target, [source])) throw new UserError(`Cannot write ${target}: it is the script itself.`);
  const existing = fileSystem().info(target);
  if (existing?.kind === "file") {
    const ours = existing.size <= MAX_TEXT_BYTES && isReplaceable(decode(readBytes(target)).text, basename(source));
    if (!ours && !(await confirm())) return false;
  }
  writeAtomically(target, stamped(markdown, basename(source)));
  return true;
}
