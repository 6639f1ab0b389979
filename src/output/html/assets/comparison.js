// The page of `infomap compare`.
/* global byId, count, drawAlluvial, readData, showFacts, showTable */

/** @typedef {{ a: string, b: string, ami: number, nmi: number, distance: number, unmatched: number }} Pair */

/** Shortens file names by removing the folders and the extension that all of them share. @param {string[]} titles */
function shortTitles(titles) {
  const parts = titles.map((title) => title.split(/(?<=[/\\])|(?=\.[a-z]+$)/));
  const differs = () => new Set(parts.map((own) => own.join(""))).size > 1;
  for (const end of [0, -1]) {
    while (differs() && parts.every((own) => own.length > 1 && own.at(end) === parts[0].at(end))) parts.forEach((own) => own.splice(end, 1));
  }
  return new Map(titles.map((title, place) => [title, parts[place].join("").replace(/[/\\]$/, "")]));
}

function showComparison() {
  const MOST_PAIRS = 300;
  /** @type {[{ level: number | null, leaves: string, pairs: Pair[] }, Diagram]} */
  const [{ level, leaves, pairs }, diagram] = readData("data");
  const titles = shortTitles(diagram.columns.map(({ title }) => title));
  for (const column of diagram.columns) column.title = titles.get(column.title) ?? "";
  const unmatched = pairs.reduce((most, pair) => Math.max(most, pair.unmatched), 0);
  showFacts(`${diagram.columns.length} maps compared`, [
    ["Level", level === null ? "bottom" : String(level)],
    [`Most ${leaves}s in one map only`, count(unmatched)],
  ]);
  const rows = pairs.slice(0, MOST_PAIRS).map(({ a, b, ami, nmi, distance }) => [`${titles.get(a)}, ${titles.get(b)}`, ...[ami, nmi, distance].map((value) => value.toFixed(3))]);
  showTable(["Maps", "AMI", "NMI", "Distance"], rows);
  const hasCores = diagram.columns.some(({ blocks }) => blocks.some(({ doubt }) => doubt > 0));
  byId("caption").textContent = `A block is a module, with height by flow. Ribbons show the ${leaves}s that two modules share.${hasCores ? " What is outside a core is pale." : ""}`;
  const draw = () => drawAlluvial(diagram, undefined);
  addEventListener("resize", draw);
  draw();
}

showComparison();
