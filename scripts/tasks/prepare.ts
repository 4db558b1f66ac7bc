// npm runs this before it packs the project or installs it from git.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { name } from "../../package.json";
import { bundle } from "../build";
import { root } from "../files";

/**
 * For `npm install --global git+…`, npm first links the package's place to a temporary clone, then unpacks through
 * the link and deletes the clone. It would report success and leave nothing installed.
 */
function undoLinkToTemporaryClone(): void {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: stillLinking } = process.env;
  if (!prefix || stillLinking || !basename(root).startsWith("git-clone")) return;
  const place = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", name);
  if (!lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink() || !existsSync(place)) return;
  if (realpathSync(place) !== realpathSync(root)) return;
  unlinkSync(place);
  mkdirSync(place);
}

export async function task(): Promise<void> {
  await bundle();
  undoLinkToTemporaryClone();
}
