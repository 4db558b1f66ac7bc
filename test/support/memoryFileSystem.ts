import * as paths from "pathe";
import type { FileSystem } from "../../core/project/fileSystem";

/** Texts by absolute path, with no Node behind them. With `ignoresCase` it finds names as macOS does. */
export function memoryFileSystem(texts: Record<string, string>, { ignoresCase = false } = {}): FileSystem {
  const keyOf = (path) => (ignoresCase ? path.toLowerCase() : path);
  const fileAt = (path) => Object.keys(texts).find((file) => keyOf(file) === keyOf(path));
  const list = (folder) => {
    const prefix = folder.replace(/\/?$/, "/");
    const below = Object.keys(texts).filter((file) => keyOf(file).startsWith(keyOf(prefix)));
    const names = new Set(below.map((file) => file.slice(prefix.length).split("/")[0]));
    return [...names].map((name) => ({ name, kind: fileAt(prefix + name) ? "file" : "folder" }));
  };
  return {
    paths: { ...paths, sep: "/" },
    info(path) {
      const [text, identity] = [texts[fileAt(path)], keyOf(path)];
      if (text !== undefined) return { kind: "file", size: text.length, stamp: text, identity };
      return list(path).length ? { kind: "folder", size: 0, stamp: "", identity } : undefined;
    },
    linkTarget: () => undefined,
    list,
    listInBackground: async (folder) => list(folder),
    read(path) {
      if (!fileAt(path)) throw Object.assign(new Error(path), { code: "ENOENT" });
      return new TextEncoder().encode(texts[fileAt(path)]);
    },
    write(path, content) {
      texts[fileAt(path) ?? path] = typeof content === "string" ? content : new TextDecoder().decode(content);
    },
  };
}
