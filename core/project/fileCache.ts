import { fileSystem, setFileSystem, type FileInfo, type FileSystem, type FolderEntry } from "./fileSystem";
import { basename, dirname, isUnder } from "./paths";

/** Remembers what the disk has answered, until it is told of a change. On AFS each question takes a millisecond. */
export class FileCache implements FileSystem {
  private readonly disk = fileSystem();
  readonly paths = this.disk.paths;
  private readonly infos = new Map<string, FileInfo | undefined>();
  private readonly links = new Map<string, string | undefined>();
  private readonly listings = new Map<string, FolderEntry[]>();
  /** Every folder that has something remembered below it. */
  private readonly folders = new Set<string>();
  /** By a file's identity: the paths that have led to it. */
  private readonly names = new Map<string, Set<string>>();
  private changes = 0;

  /** While `work` runs, the core's questions about files come here. It must not be asynchronous. */
  during<T>(work: () => T): T {
    const before = fileSystem();
    setFileSystem(this);
    try {
      return work();
    } finally {
      setFileSystem(before);
    }
  }

  info(path: string): FileInfo | undefined {
    if (this.infos.has(path)) return this.infos.get(path);
    const info = this.remember(this.infos, path, this.disk.info(path));
    if (info) this.names.set(info.identity, (this.names.get(info.identity) ?? new Set<string>()).add(path));
    return info;
  }

  linkTarget(path: string): string | undefined {
    return this.links.has(path) ? this.links.get(path) : this.remember(this.links, path, this.disk.linkTarget(path));
  }

  list(folder: string): FolderEntry[] {
    return this.listings.get(folder) ?? this.remember(this.listings, folder, this.disk.list(folder));
  }

  async listInBackground(folder: string): Promise<FolderEntry[]> {
    const { changes } = this;
    const entries = this.listings.get(folder) ?? (await this.disk.listInBackground(folder));
    // An answer that crossed with a change may be old already.
    return changes === this.changes ? this.remember(this.listings, folder, entries) : entries;
  }

  read(path: string): Uint8Array {
    return this.disk.read(path);
  }

  write(path: string, content: string | Uint8Array): void {
    this.disk.write(path, content);
    this.forget(path);
  }

  /** Whether anything was asked about this path, or about one below it. */
  knows(path: string): boolean {
    return this.infos.has(path) || this.links.has(path) || this.listings.has(path) || this.folders.has(path);
  }

  /** This path, and the others that have led to the same file through links. */
  namesOf(path: string): string[] {
    const identity = this.info(path)?.identity;
    const names = identity === undefined ? [] : this.names.get(identity)!;
    // The system gives the number of a removed file to a new one.
    return [path, ...[...names].filter((name) => name !== path && this.info(name)?.identity === identity)];
  }

  /** For a file or folder that was made, changed or removed. */
  forget(path: string): void {
    this.changes++;
    const now = this.disk.info(path);
    // Some systems report a folder whenever a file in it changes.
    if (now?.kind === "folder" && this.listedKind(path) === "folder") return void this.listings.delete(path);
    for (const info of [this.infos.get(path), now])
      for (const name of (info && this.names.get(info.identity)) ?? []) this.infos.delete(name);
    for (const answers of [this.infos, this.links, this.listings]) {
      answers.delete(path);
      if (this.folders.has(path)) for (const other of answers.keys()) if (isUnder(path, other)) answers.delete(other);
    }
    // The folders above it may be new too.
    for (let child = path; dirname(child) !== child; child = dirname(child)) {
      if (now && this.listedKind(child)) break;
      if (this.listings.delete(dirname(child)) && !now) break;
    }
  }

  private listedKind(path: string): FolderEntry["kind"] | undefined {
    const name = basename(path);
    return this.listings.get(dirname(path))?.find((entry) => entry.name === name)?.kind;
  }

  private remember<T>(answers: Map<string, T>, path: string, answer: T): T {
    answers.set(path, answer);
    for (let folder = dirname(path); !this.folders.has(folder); folder = dirname(folder)) this.folders.add(folder);
    return answer;
  }
}
