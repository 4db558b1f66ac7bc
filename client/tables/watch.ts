import { unwatchFile, watchFile, type Stats } from "node:fs";
import { Disposable } from "vscode";

const POLL_MS = 250;

/** Calls back once the files have stopped changing. It polls, since AFS, NFS and WSL mounts send no events. */
export function watchSettled(paths: string[], onChange: () => void): Disposable {
  let timer: NodeJS.Timeout | undefined;
  const changed = (now: Stats, before: Stats): void => {
    if (now.mtimeMs === before.mtimeMs && now.size === before.size && now.ino === before.ino) return;
    clearTimeout(timer);
    timer = setTimeout(onChange, 1.5 * POLL_MS);
  };
  for (const path of paths) watchFile(path, { interval: POLL_MS, persistent: false }, changed);
  return new Disposable(() => {
    clearTimeout(timer);
    for (const path of paths) unwatchFile(path, changed);
  });
}
