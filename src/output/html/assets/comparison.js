// The page of `infomap compare`.
/* global aboutSmallBlocks, brief, byId, byNode, count, drawAlluvial, finder, listChanges, listMatches, make, readData, saveSvg, search, showFacts, table, traced:writable */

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
  const hasCores = diagram.columns.some(({ blocks }) => blocks.some(({ doubt }) => doubt > 0));
  byId("caption").textContent = `A column is a map, and a block is one of its modules, with height by flow. A module keeps the colour of the one that it continues. Ribbons show the ${leaves}s that two modules share.${aboutSmallBlocks(diagram)}${hasCores ? " What is outside a module's core is pale." : ""}`;
  const all = byNode(diagram.traces);
  const findNodes = finder(all, diagram.untraced);
  let found = findNodes("");
  /** @param {number} node */
  function choose(node) {
    [search.value, traced] = [all[node][1], undefined];
    found = { ...findNodes(search.value), chosen: node };
    redraw();
  }
  function redraw() {
    const [isSearch, chosen] = [search.value.trim() !== "", found.chosen === undefined ? undefined : all[found.chosen]];
    /** @type {Streams} */
    const streams = { diagram, node: chosen && [chosen[0], chosen[1]], pick: (id, name) => choose(all.findIndex((node) => node[0] === id && node[1] === name)), redraw };
    const measures = isSearch || traced ? [] : [make("h2", {}, "How well the maps agree"), table(["Maps", "AMI", "NMI", "Distance"], rows)];
    byId("panel").replaceChildren(...listChanges(streams, isSearch), ...measures, ...(isSearch ? listMatches(all, found, diagram.untraced, choose) : []));
    document.body.classList.toggle("searching", isSearch);
    drawAlluvial(streams);
  }
  search.addEventListener("input", () => {
    [found, traced] = [findNodes(search.value.trim()), undefined];
    redraw();
  });
  addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    [search.value, found, traced] = ["", findNodes(""), undefined];
    redraw();
  });
  byId("save").addEventListener("click", () => saveSvg(found.chosen === undefined ? "alluvial diagram" : `alluvial diagram with ${brief(search.value)}`));
  addEventListener("resize", redraw);
  redraw();
}

showComparison();
