// The script of a worker, which carries out one order and is then ended.
import * as engine from "../package/engine.js";
import { type ErrorParts, InfomapError } from "../package/errors.js";
import type { Options } from "../package/generated/options.js";
import { requestOf } from "../package/request.js";
import type { Progress, ReadingLine, Result } from "../package/types.js";

export interface Outcome extends Pick<Result, "summary" | "warnings" | "command"> {
  files: File[];
  /** The page of the map. */
  page: string;
}
export interface Answers {
  inspect: ReadingLine[];
  run: Outcome;
}
export interface Order {
  call: keyof Answers;
  module: WebAssembly.Module;
  network: File;
  options: Options;
}
export type News<T> = { progress: Progress } | { value: T } | { error: ErrorParts };

const MILLISECONDS_BETWEEN_NEWS = 50;
let last = { step: "", time: 0 };

function tell(news: News<unknown>): void {
  postMessage(news);
}

function tellProgress(progress: Progress): void {
  const time = performance.now();
  if (progress.step === last.step && time < last.time + MILLISECONDS_BETWEEN_NEWS) return;
  last = { step: progress.step, time };
  tell({ progress });
}

async function answer({ call, module, network, options }: Order): Promise<Answers[keyof Answers]> {
  const request = await requestOf(network, options);
  const manner: engine.Engine = { module, spelling: "Flag", wantsRows: false };
  if (call === "inspect") return engine.inspect(manner, request);
  const { summary, warnings, command, files } = await engine.run(manner, request, tellProgress);
  const page = Object.entries(files).find(([name]) => name.endsWith(".html"))?.[1] ?? "";
  return { summary, warnings, command, page, files: Object.entries(files).map(([name, text]) => new File([text], name, { type: "application/octet-stream" })) };
}

onmessage = ({ data }: MessageEvent<Order>) =>
  answer(data).then(
    (value) => tell({ value }),
    (error) => tell({ error: error instanceof InfomapError ? { ...error, message: error.message } : { kind: "Internal", message: String(error) } }),
  );
