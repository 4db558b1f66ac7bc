import { decode } from "../project/encoding";
import { MAX_TEXT_BYTES, readBytes, writeAtomically } from "../project/files";
import { fileSystem } from "../project/fileSystem";
import { inputAt } from "../project/outputs";
import { basename } from "../project/paths";
import { UserError } from "../project/userError";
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
