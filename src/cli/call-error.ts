/** The command was called wrongly, or with a file that it cannot use. It exits with 2. */
export class CallError extends Error {
  constructor(
    message: string,
    readonly help?: string,
  ) {
    super(message);
  }
}

const FILE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "a part of its path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
  ENAMETOOLONG: "its name is too long",
  ELOOP: "its links go round in a circle",
};

/** What went wrong, in one phrase and with no stack. */
export function causeOf(thrown: unknown): string {
  if (!(thrown instanceof Error)) return String(thrown);
  const { code = "", syscall } = thrown as NodeJS.ErrnoException;
  return (syscall && FILE_FAULTS[code]) || thrown.message || thrown.name;
}
