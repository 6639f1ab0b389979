// Gives orders to workers, one at a time. Ending a worker cancels its work and frees its memory.
import type { ErrorParts } from "../package/errors.js";
import type { Progress } from "../package/types.js";
import { byId } from "./elements.js";
import type { Answers, News, Order } from "./worker.js";

/** This is `undefined` if the work was cancelled. */
export type Ending<T> = { value: T } | { error: ErrorParts } | undefined;

const script = URL.createObjectURL(new Blob([byId("worker").textContent], { type: "text/javascript" }));
const compiled = compile();
let end: ((ending: undefined) => void) | undefined;

async function compile(): Promise<WebAssembly.Module> {
  const text = atob(byId("compiled").textContent);
  const packed = new Uint8Array(text.length).map((_, place) => text.charCodeAt(place));
  return WebAssembly.compile(await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer());
}

export function cancel(): void {
  end?.(undefined);
}

/** Cancels any earlier work first. */
export function work<Call extends keyof Answers>(order: Omit<Order, "module"> & { call: Call }, onProgress?: (progress: Progress) => void): Promise<Ending<Answers[Call]>> {
  cancel();
  return new Promise((resolve) => {
    const worker = new Worker(script);
    const finish = (ending: Ending<Answers[Call]>): void => {
      worker.onmessage = null;
      worker.terminate();
      resolve(ending);
    };
    const fail = ({ message }: { message: string }): void => finish({ error: { kind: "Internal", message: `this browser could not run the program: ${message}` } });
    end = finish;
    worker.onmessage = ({ data }: MessageEvent<News<Answers[Call]>>) => ("progress" in data ? onProgress?.(data.progress) : finish(data));
    worker.onerror = fail;
    compiled.then((module) => worker.postMessage({ ...order, module } satisfies Order)).catch(fail);
  });
}
