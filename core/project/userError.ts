/** A failure that the user can correct. Its message is one line that names the cause and the place. */
export class UserError extends Error {}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  ELOOP: "its symbolic links form a loop",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is larger than the system allows",
  EPIPE: "the program that reads it has closed the pipe",
  EROFS: "the file system is read-only",
};

/** The cause of any thrown value, in words. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return SYSTEM_CAUSES[(error as { code?: string }).code ?? ""] ?? error.message;
}
