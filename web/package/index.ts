// Infomap for Node.js and browsers.
import * as engine from "./engine.js";
import type { Options } from "./generated/options.js";
import { requestOf } from "./request.js";
import type { FileInput, Input, Progress, ReadingLine, Result } from "./types.js";

export { type Column, type ErrorKind, InfomapError } from "./errors.js";
export type { Options } from "./generated/options.js";
export type * from "./types.js";

let compiled: WebAssembly.Module | undefined;

async function loaded(): Promise<engine.Engine> {
  const address = new URL("./infomap.wasm", import.meta.url);
  // Unlike an import, this call does not trouble a bundler for browsers.
  const disk = globalThis.process?.getBuiltinModule?.("node:fs");
  compiled ??= await WebAssembly.compile(disk ? disk.readFileSync(address) : await (await fetch(address)).arrayBuffer());
  return { module: compiled, spelling: "Property", wantsRows: true };
}

/**
 * Finds the modules of a network, as the command does. The work is done on the calling thread, so a page should call this
 * from a worker. It throws an `InfomapError` if the input or the options are wrong.
 */
export async function run(input: Input, options: Options = {}, onProgress?: (progress: Progress) => void): Promise<Result> {
  return engine.run(await loaded(), await requestOf(input, options), onProgress);
}

/** Describes how a file is read, as `infomap inspect` does, without searching for modules. */
export async function inspect(file: FileInput, options: Options = {}): Promise<ReadingLine[]> {
  return engine.inspect(await loaded(), await requestOf(file, options));
}
