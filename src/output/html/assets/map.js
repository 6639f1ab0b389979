// The page of a map: which view of which module is open, and which node is selected.
/* global brief, byId, childrenOf, colourings, drawAlluvial, drawMap, drawPositions, finder, flowsOf, givenNames, layersCaption, lineage, listChanges, listChildren, listMatches, listMemberships, make, mapCaption, modules, namesOf, nodes, positionsCaption, run, saveSvg, search, sharedNodes, showSummary, submodules, titleOf, traced:writable, zoom:writable */
/* exported choose */

/** @typedef {{ view: string, module: number, colour: number, level: number }} Address */

const MISSING_NODES = modules[0].nodeCount - nodes.length;
const findNodes = finder(nodes, MISSING_NODES);
const [colouringMenu, levelMenu] = ["colouring", "level"].map((id) => /** @type {HTMLSelectElement} */ (byId(id)));
/** @type {Found} */
let found = findNodes("");

/** What is shown is kept in the page's address, so that the browser's back button works. @returns {Address} */
function address() {
  const given = new URLSearchParams(location.hash.slice(1));
  const below = (/** @type {string} */ name, /** @type {number} */ end) => [Number(given.get(name))].find((value) => Number.isInteger(value) && value >= 0 && value < end) ?? 0;
  const view = [run.alluvial && "layers", run.positions && "positions"].find((known) => known && known === given.get("view")) ?? "map";
  let module = view === "layers" ? 0 : below("module", modules.length);
  // A node that is searched for is shown from the nearest module that holds it.
  const holders = found.chosen === undefined ? undefined : flowsOf(found.chosen);
  while (module !== 0 && holders?.has(module) === false) module = modules[module].parent;
  return { view, module, colour: below("colour", colourings.length + 1), level: Math.min(run.levels - 1, Math.max(below("level", run.levels), lineage(module).length + 1)) };
}

/** Opening a module that lacks the selected node ends the selection. @param {Partial<Address>} change */
function go(change) {
  const now = address();
  const next = { ...now, ...(change.module === undefined ? {} : { level: 0, view: now.view === "layers" ? "map" : now.view }), ...change };
  if (next.module !== 0 && found.chosen !== undefined && !flowsOf(found.chosen).has(next.module)) forget();
  const before = location.hash;
  location.hash = new URLSearchParams(Object.entries(next).map(([name, value]) => [name, String(value)])).toString();
  if (location.hash === before) refresh();
}

function forget() {
  [search.value, found] = ["", findNodes("")];
}

/** @param {number} node */
function select(node) {
  search.value = nodes[node][1];
  found = { ...findNodes(search.value), chosen: node };
  render();
}

/** @param {Child} child */
const choose = (child) => (child.module === undefined ? select(child.node ?? 0) : go({ module: child.module }));

function goUp() {
  const [{ view, module }, isNarrowed] = [address(), zoom !== undefined || traced !== undefined];
  forget();
  if (isNarrowed || view === "layers") refresh();
  else go({ module: modules[module].parent });
}

/** Shows a new view, without the marks of the last one. */
function refresh() {
  [zoom, traced] = [undefined, undefined];
  render();
}

/** @param {Address} at */
function showControls({ view, module, colour, level }) {
  const trail = [0, ...lineage(module)].map((step) => {
    const button = make("button", { type: "button" }, step === 0 ? "All modules" : titleOf(step));
    button.addEventListener("click", () => go({ module: step }));
    return button;
  });
  byId("trail").replaceChildren(...trail);
  byId("up").toggleAttribute("disabled", module === 0 && zoom === undefined && traced === undefined && found.chosen === undefined);
  [colouringMenu.hidden, colouringMenu.selectedIndex] = [colourings.length === 0 || view !== "map", colour];
  [levelMenu.hidden, levelMenu.selectedIndex] = [levelMenu.length < 2 || view !== "positions", level - 1];
  Array.from(levelMenu.options).forEach((option, above) => (option.disabled = above < Math.min(lineage(module).length, level - 1)));
  byId("view").textContent = view === "layers" ? "Show map" : "Show layers";
  byId("places").textContent = view === "positions" ? "Show map" : "Show positions";
}

/** The top modules by their numbers, which the diagram of layers knows them by. */
const topModules = new Map(submodules[0].map((module) => [modules[module].number, module]));
/** @returns {Streams} */
const layerStreams = () => ({
  diagram: run.alluvial,
  names(number, ofBlock) {
    const module = topModules.get(number);
    return module !== undefined && (ofBlock === undefined || givenNames.has(module) || modules[module].values.length > 0) ? namesOf(module) : ofBlock;
  },
  open: (number) => go({ module: topModules.get(number) ?? 0 }),
  node: found.chosen === undefined ? undefined : [nodes[found.chosen][0], nodes[found.chosen][1]],
  pick(id, name) {
    const node = nodes.findIndex((other) => other[0] === id);
    [search.value, traced] = [name, undefined];
    found = { ...findNodes(name), chosen: node < 0 ? undefined : node };
    render();
  },
  redraw: render,
});

/** @param {Address} at */
function showPicture({ view, module, colour, level }) {
  const caption = byId("caption");
  if (view === "layers") {
    caption.textContent = layersCaption();
    drawAlluvial(layerStreams());
  } else if (view === "positions") {
    caption.textContent = positionsCaption(module, Math.max(1, level));
    drawPositions(module, level, found.chosen);
  } else {
    const drawn = childrenOf(module).slice(0, modules[module].drawnCount);
    const shared = sharedNodes(module, drawn);
    caption.textContent = mapCaption(module, drawn, shared, colourings[colour - 1]);
    drawMap(module, drawn, shared, colourings[colour - 1], found.chosen);
  }
}

/** @param {Address} at */
function showLists({ view, module, colour }) {
  const [colouring, isSearch] = [view === "map" ? colourings[colour - 1] : undefined, search.value.trim() !== ""];
  const matches = isSearch ? listMatches(nodes, found, MISSING_NODES, select) : [];
  const ofNode = found.chosen === undefined ? [] : listMemberships(found.chosen, colouring);
  const lists = view === "layers" ? listChanges(layerStreams(), isSearch) : isSearch ? ofNode : listChildren(module, childrenOf(module), colouring);
  byId("panel").replaceChildren(...lists, ...matches);
  document.body.classList.toggle("searching", isSearch);
}

function render() {
  const at = address();
  showControls(at);
  showLists(at);
  showPicture(at);
}

function nameOfView() {
  const { view, module, colour, level } = address();
  const subject = module === 0 ? "top modules" : `module ${titleOf(module)}`;
  const main = view === "layers" ? "layers" : view === "positions" ? `positions on level ${level}${module === 0 ? "" : ` in ${subject}`}` : subject;
  return [main, view === "map" && colour > 0 ? ` by ${colourings[colour - 1].name}` : "", found.chosen === undefined ? "" : ` with ${brief(nodes[found.chosen][1])}`].join("");
}

search.addEventListener("input", () => {
  const [before, wasTraced] = [found.chosen, traced !== undefined];
  [found, traced] = [findNodes(search.value.trim()), undefined];
  if (found.chosen === before && !wasTraced) showLists(address());
  else render();
});
search.addEventListener("keydown", (event) => {
  const node = found.chosen ?? found.matches[0];
  if (event.key !== "Enter" || node === undefined) return;
  select(node);
  if (address().view === "map") go({ module: nodes[node][3][0][0] });
});
colouringMenu.append(...["module", ...colourings.map(({ name }) => name)].map((name) => make("option", {}, `Colour by ${name}`)));
colouringMenu.addEventListener("change", () => go({ colour: colouringMenu.selectedIndex }));
levelMenu.append(...Array.from({ length: run.levels - 1 }, (_, above) => make("option", {}, `Level ${above + 1}`)));
levelMenu.addEventListener("change", () => go({ level: levelMenu.selectedIndex + 1 }));
for (const [id, view, data] of [["view", "layers", run.alluvial], ["places", "positions", run.positions]]) {
  byId(id).hidden = data === null;
  byId(id).addEventListener("click", () => go({ view: address().view === view ? "map" : view }));
}
byId("up").addEventListener("click", goUp);
byId("save").addEventListener("click", () => saveSvg(nameOfView()));
addEventListener("keydown", (event) => event.key === "Escape" && goUp());
addEventListener("hashchange", refresh);
addEventListener("resize", () => showPicture(address()));
showSummary();
render();
