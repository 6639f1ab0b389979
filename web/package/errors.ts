// The error that every call of the package throws.

/** The cause of an error. `Internal` means a fault in Infomap itself. */
export type ErrorKind = "UnknownOption" | "InvalidOptions" | "InvalidInput" | "OutputFailed" | "OutOfMemory" | "Internal";

/** A column of a table that could not be read. */
export interface Column {
  /** The heading, which is empty if the column has none. */
  heading: string;
  /** How the option `columns` can refer to it. */
  reference: string;
  /** The start of each of its first few cells. */
  values: string[];
}

/** The parts of an error. Unlike the error itself, they can be sent from a worker. */
export interface ErrorParts {
  kind: ErrorKind;
  message: string;
  file?: string | null;
  line?: number | null;
  options?: string[];
  columns?: Column[];
}

/** Why a network could not be read, clustered or written. */
export class InfomapError extends Error {
  override readonly name = "InfomapError";
  readonly kind: ErrorKind;
  /** The file that the error is about, if any. */
  readonly file: string | undefined;
  /** The line of that file, counted from 1. */
  readonly line: number | undefined;
  /** The options that the message mentions, such as `markovTime`. */
  readonly options: string[];
  /** The columns of the network's table, if giving them roles might help. */
  readonly columns: Column[];

  constructor({ kind, message, file, line, options = [], columns = [] }: ErrorParts) {
    super(message);
    [this.kind, this.file, this.line, this.options, this.columns] = [kind, file ?? undefined, line ?? undefined, options, columns];
  }
}

export function outOfMemory(): InfomapError {
  const message = "the network is too large for the memory that a browser or Node.js gives, which is at most 4 GB; run it with the installed infomap command, which can use all the memory of your computer";
  return new InfomapError({ kind: "OutOfMemory", message });
}
