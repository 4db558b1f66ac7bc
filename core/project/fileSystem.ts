// All that the core asks of the computer's files. On Node it is runner/files; a browser can bring its own.

export interface FileInfo {
  /** "other" is a device or a pipe. */
  kind: "file" | "folder" | "other";
  size: number;
  /** Changes whenever the file is written. Stamps sort by age, and can be part of a file name. */
  stamp: string;
  /** The same for all names of one file: links, hard links and other letter cases. */
  identity: string;
}

export interface FolderEntry {
  name: string;
  kind: "file" | "folder" | "link";
}

/** How the system writes paths. These are the functions of Node's `path`. */
export interface PathSyntax {
  sep: string;
  basename(path: string, ending?: string): string;
  dirname(path: string): string;
  extname(path: string): string;
  isAbsolute(path: string): boolean;
  join(...parts: string[]): string;
  relative(from: string, to: string): string;
  resolve(...parts: string[]): string;
}

export interface FileSystem {
  paths: PathSyntax;
  /** Follows links. Undefined if nothing can be reached there. */
  info(path: string): FileInfo | undefined;
  /** What a symbolic link holds. Undefined for anything else. */
  linkTarget(path: string): string | undefined;
  /** Empty for a folder that cannot be read. */
  list(folder: string): FolderEntry[];
  /** The same as `list`, without blocking other work. */
  listInBackground(folder: string): Promise<FolderEntry[]>;
  /** Throws the system's error. */
  read(path: string): Uint8Array;
  /** Readers see the old content or the new, never half of it. Throws the system's error. */
  write(path: string, content: string | Uint8Array): void;
}

let current: FileSystem | undefined;

/** A program calls this once, before it uses the core. */
export function setFileSystem(files: FileSystem): void {
  current = files;
}

export function fileSystem(): FileSystem {
  if (!current) throw new Error("There is no file system: setFileSystem() must be called first.");
  return current;
}
