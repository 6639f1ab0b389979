// Shows a finished run: the page of its map, its summary, its files and its command line.
import { byId, make, showLines } from "./elements.js";
import type { Outcome } from "./worker.js";

/** The summary has its labels in a column of this width. */
const LABEL_WIDTH = 12;
let addresses: string[] = [];

export function clearResult(): void {
  byId("result").hidden = true;
  byId("frame").replaceChildren();
  addresses.forEach((address) => URL.revokeObjectURL(address));
  addresses = [];
}

export function showResult({ summary, warnings, files, page, command }: Outcome): void {
  clearResult();
  const links = files.map((file) => make("a", { href: URL.createObjectURL(file), download: file.name }, file.name));
  addresses = links.map(({ href }) => href);
  // The page of a map keeps its view in its address. If this file is opened from disk, the address of a blob cannot change.
  byId("frame").append(make("iframe", { title: "The map of the modules", srcdoc: page }));
  byId("downloads").replaceChildren(...links.map((link) => make("li", {}, link)));
  byId("warnings").replaceChildren(...warnings.map((warning) => make("li", {}, `Warning: ${warning}`)));
  showLines(byId("summary"), summary.trimEnd().split("\n").map((line) => [line.slice(0, LABEL_WIDTH).trim(), line.slice(LABEL_WIDTH)]));
  byId("command").textContent = command;
  byId("result").hidden = false;
  byId("result-heading").focus({ preventScroll: true });
  byId("result").scrollIntoView();
}
