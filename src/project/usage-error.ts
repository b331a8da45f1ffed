/** Wrong usage, a wrong config, or a failure to read or write: exit status 2. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is a file",
  EEXIST: "a part of the path is a file",
  ENOSPC: "the disk is full",
  EFBIG: "the file is too large",
  EROFS: "the disk is read-only",
  ELOOP: "too many symbolic links",
  ENAMETOOLONG: "the name is too long",
};

/** Runs one file operation, and words its failure. */
export function attempt<T>(verb: string, path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === undefined) throw error;
    throw new UsageError(`Cannot ${verb} ${path}: ${causeOf(error as NodeJS.ErrnoException)}`);
  }
}

export function causeOf({ code = "", message }: NodeJS.ErrnoException): string {
  return CAUSES[code] ?? message;
}
