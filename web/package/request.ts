// Turns an input and options into what the compiled library takes. It leaves every check of their values to that library.
import { InfomapError, outOfMemory } from "./errors.js";
import { type Options, PARAMETERS } from "./generated/options.js";
import type { Cell, Content, FileInput, Input, Link } from "./types.js";

/** No single block of memory can be larger in WebAssembly. */
const MAX_FILE_BYTES = 2 ** 31 - 1;
const FILE_OPTIONS = new Set(PARAMETERS.filter(({ type }) => type === "path").map(({ name }) => name));

export interface Request {
  network?: string;
  links?: { header: string[]; rows: Exclude<Cell, bigint>[][] };
  settings: [keyword: string, value: string | boolean][];
  files: Map<string, Uint8Array>;
}

export async function requestOf(input: Input, options: Options): Promise<Request> {
  const request: Request = { settings: [], files: new Map() };
  if (Array.isArray(input)) request.links = tableOf(input);
  else request.network = await hold(request, input as FileInput, "network");
  for (const [name, value] of Object.entries(options) as [string, unknown][]) {
    if (value === undefined || value === null) continue;
    const keyword = name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    const isFile = FILE_OPTIONS.has(propertyOf(keyword));
    request.settings.push([keyword, isFile ? await hold(request, value as FileInput, name) : typeof value === "boolean" ? value : String(value)]);
  }
  return request;
}

export function propertyOf(keyword: string): string {
  return keyword.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** Adds a file to the request, and returns the name by which a command line can refer to it. */
async function hold({ files }: Request, file: FileInput, role: string): Promise<string> {
  const given = (file as { name?: string } | undefined)?.name || role;
  const bytes = await bytesOf((file as { data?: Content } | undefined)?.data ?? (file as Content), given);
  const namesake = files.get(given);
  const isTaken = namesake && (namesake.length !== bytes.length || namesake.some((byte, place) => byte !== bytes[place]));
  const name = isTaken ? `${role}/${given}` : given.replace(/^-/, "./-");
  files.set(name, bytes);
  return name;
}

async function bytesOf(content: Content, name: string): Promise<Uint8Array> {
  if (typeof content === "string") return new TextEncoder().encode(content);
  if (!(content instanceof Blob || content instanceof Uint8Array || content instanceof ArrayBuffer)) {
    throw new InfomapError({ kind: "InvalidInput", file: name, message: `${name}: expected the text or the bytes of a file, as a string, a Uint8Array, an ArrayBuffer or a Blob` });
  }
  if ((content instanceof Blob ? content.size : content.byteLength) > MAX_FILE_BYTES) throw outOfMemory();
  if (content instanceof Uint8Array) return content;
  const unreadable = (cause: Error): never => {
    throw new InfomapError({ kind: "InvalidInput", file: name, message: `cannot read ${name}: ${cause.message}` });
  };
  return new Uint8Array(content instanceof Blob ? await content.arrayBuffer().catch(unreadable) : content);
}

function tableOf(links: readonly Link[]): NonNullable<Request["links"]> {
  const [places, BY_PLACE] = [new Map<string, number>(), ["source", "target", "weight"]];
  const rows = links.map((link, index) => {
    const refuse = (problem: string): never => {
      throw new InfomapError({ kind: "InvalidInput", message: `the link at index ${index} ${problem}` });
    };
    if (typeof link !== "object" || link === null) refuse("is neither an array nor an object");
    const row: Exclude<Cell, bigint>[] = [];
    for (const [key, cell] of Object.entries(link) as [string, Cell][]) {
      const heading = Array.isArray(link) ? (BY_PLACE[Number(key)] ?? refuse("has more than a source, a target and a weight; give it as an object with a name for each cell")) : key;
      if (typeof cell === "object" && cell !== null) refuse(`has an object as its ${heading}, and not a text or a number`);
      if (!places.has(heading)) places.set(heading, places.size);
      // JSON has no way to write these numbers, and the library reads them from their text.
      const isText = typeof cell === "bigint" || (typeof cell === "number" && !Number.isFinite(cell));
      row[places.get(heading) as number] = isText ? String(cell) : cell;
    }
    return row;
  });
  return { header: [...places.keys()], rows };
}
