// What the calls of the package take and give, apart from the options, which are generated.

/** The text or the bytes of a file. A name is used in messages and outputs, and its extension can tell the format. */
export type FileInput = Content | { name: string; data: Content };
export type Content = string | Uint8Array | ArrayBuffer | Blob;

export type Cell = string | number | bigint | boolean | null | undefined;
/** A source, a target and perhaps a weight, or a row of a table with its cells under their headings. */
export type Link = readonly Cell[] | Readonly<Record<string, Cell>>;
export type Input = FileInput | readonly Link[];

/** How far a run has come. */
export interface Progress {
  /** What is being done, such as "finding modules". The words may change between releases. */
  step: string;
  /** The fraction that is done of the current pass or series, if that is known. One step may make several passes. */
  done: number | undefined;
  /** The number of trials that have finished. */
  trials: number;
}

/** A physical node in one bottom module. If modules overlap, a node has a row for each module that holds it. */
export interface Row {
  /** The numbers of the modules that lead to the node, from the top down. */
  path: number[];
  flow: number;
  name: string | null;
  /** This is a bigint only if a number cannot hold it exactly. */
  id: number | bigint;
}

export interface Result {
  /** The summary that the command prints. */
  summary: string;
  warnings: string[];
  /** The bits per step that the map needs. */
  codelength: number;
  /** The bits per step without any modules. */
  oneLevelCodelength: number;
  /** The number of modules on each level, from the top down. */
  modulesByLevel: number[];
  /** The nodes in the order of the `.tree` file. */
  rows: Row[];
  /** The text of each file that the command would write, under its name. The option `output` chooses the formats. */
  files: Record<string, string>;
  /** The line for a POSIX shell that gives the same files. There is none for an array of links. */
  command: string | null;
}

/** A line of the description of how a file is read. The label is empty if the line continues the one before it. */
export type ReadingLine = [label: string, text: string];
