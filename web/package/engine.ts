// Carries out requests in the compiled library. Each gets an instance of its own, whose memory is freed with it, so that a
// failure leaves nothing broken behind.
import { type ErrorParts, InfomapError, outOfMemory } from "./errors.js";
import { instantiate } from "./generated/bindings.js";
import { type Request, propertyOf } from "./request.js";
import type { Progress, ReadingLine, Result, Row } from "./types.js";

type Listener = (kind: "progress" | "file" | "rows" | "panic", content: string, name: string) => void;

/** The class of this name in `src/lib.rs`. */
interface Job {
  hold(name: string, content: Uint8Array): void;
  inspect(request: string): string;
  run(request: string): string;
}

export interface Engine {
  module: WebAssembly.Module;
  /** Whether messages name options as flags of the command, or as properties. */
  spelling: "Flag" | "Property";
  wantsRows: boolean;
}

export function inspect(engine: Engine, request: Request): Promise<ReadingLine[]> {
  return perform(engine, "inspect", request, () => {});
}

export async function run(engine: Engine, request: Request, onProgress?: (progress: Progress) => void): Promise<Result> {
  const files: [string, string][] = [];
  let rows: Row[] = [];
  let progress: Progress = { step: "", done: undefined, trials: 0 };
  const rest = await perform<Omit<Result, "files" | "rows">>(engine, "run", request, (kind, content, name) => {
    if (kind === "file") files.push([name, content]);
    if (kind === "rows") rows = JSON.parse(content);
    if (kind !== "progress") return;
    const news: Partial<Progress> = JSON.parse(content);
    progress = { ...progress, done: undefined, ...news };
    onProgress?.(progress);
  });
  for (const row of rows) if (typeof row.id === "string") row.id = BigInt(row.id);
  return { ...rest, rows, files: Object.fromEntries(files) };
}

async function perform<T>({ module, ...manner }: Engine, call: "inspect" | "run", { files, ...request }: Request, listener: Listener): Promise<T> {
  let panic: string | undefined;
  let answer: { value: T; error?: ErrorParts };
  try {
    const { Job }: { Job: new (listener: Listener) => Job } = await instantiate(module);
    const job = new Job((kind, content, name) => (kind === "panic" ? (panic = content) : listener(kind, content, name)));
    files.forEach((content, name) => job.hold(name, content));
    answer = JSON.parse(job[call](JSON.stringify({ ...request, ...manner })));
  } catch (thrown) {
    throw explained(thrown, panic);
  }
  if (!answer.error) return answer.value;
  if (answer.error.message.endsWith(": out of memory")) throw outOfMemory();
  throw new InfomapError({ ...answer.error, options: (answer.error.options ?? []).map(propertyOf) });
}

/** Rust stops without a panic only if it gets no more memory, and panics if a size does not fit in 32 bits. */
function explained(thrown: unknown, panic: string | undefined): unknown {
  if (panic === undefined) return thrown instanceof WebAssembly.RuntimeError || thrown instanceof RangeError ? outOfMemory() : thrown;
  if (panic.includes("overflow")) return outOfMemory();
  return new InfomapError({ kind: "Internal", message: `Infomap has failed, which a cut off or damaged file can cause; otherwise please report this: ${panic}` });
}
