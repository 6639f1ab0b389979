// The page of a map: which module is open, its caption and its list of children, and the search for nodes.
/* global MOST_MARKS, brief, byId, count, counted, drawAlluvial, drawMap, make, paletteColour, percent, readData, sharedNodes, showFacts */

/**
 * @typedef {object} Module
 * @property {number} parent
 * @property {number} number The number in its path.
 * @property {number} flow
 * @property {number} nodeCount
 * @property {number} childCount
 * @property {number[]} label The largest nodes.
 * @property {[number, number][]} leaves A node and its flow.
 * @property {number} drawnCount How many of the first children are drawn.
 * @property {[number, number, number, boolean][]} links The places of two of those, the flow between them, and whether it goes one way.
 * @property {number} linkCount The number of links between them, including those that are not drawn.
 */
/** @typedef {[id: string, name: string, flow: number, memberships: [number, number][]]} PageNode */
/** @typedef {{ number: number, flow: number, names: string[], colour: string, core: number, module?: number, node?: number }} Child `core` is the fraction of the child's flow that is in a core. */

const MOST_ROWS = 200;

/** @type {[Record<string, any>, Module[], PageNode[], Colouring[]]} */
const [run, modules, nodes, colourings] = readData("data");
/** After a bootstrap, each module has the flow of its core, whether it stands alone, and the fraction of each leaf that is in the core.
 * @type {{ replicates: number, confidence: number, modules: [number, boolean, number[]][] } | null} */
const cores = readData("cores");
const submodules = modules.map(() => /** @type {number[]} */ ([]));
modules.slice(1).forEach((module, place) => submodules[module.parent].push(place + 1));
const search = /** @type {HTMLInputElement} */ (byId("search"));
const colouringMenu = /** @type {HTMLSelectElement} */ (byId("colouring"));
let current = 0;
/** @type {number | undefined} */
let selected;

/** Lists the ancestors of a module from the top down, without the root, followed by the module itself. @param {number} module */
function lineage(module) {
  const path = [];
  for (let step = module; step !== 0; step = modules[step].parent) path.unshift(step);
  return path;
}

/** @param {number} module */
const namesOf = (module) => modules[module].label.map((node) => brief(nodes[node][1]));
/** @param {number} module */
const pathOf = (module) => lineage(module).map((step) => modules[step].number).join(":");
/** @param {number} module */
const titleOf = (module) => `${pathOf(module)}. ${namesOf(module).join(" · ")}`;
/** @param {number} module */
const wholeTitleOf = (module) => `${pathOf(module)}. ${modules[module].label.map((node) => nodes[node][1]).join(" · ")}`;

/** The whole name of a child, and the size of a module. @param {Child} child */
const introduce = (child) => (child.module === undefined ? nodes[child.node ?? 0][1] : `${wholeTitleOf(child.module)}\n${counted(modules[child.module].nodeCount, "node")}`);

/** Returns a module's colour. Submodules get slight variations of their top module's hue. @param {number} module */
function colourOf(module) {
  const [top, ...below] = lineage(module).map((step) => modules[step].number - 1);
  const turn = below.length > 0 ? [0, 16, -16, 30, -30, 8, -8][below[below.length - 1] % 7] : 0;
  return paletteColour(top ?? 0, turn);
}

/** @param {number} module */
const coreFraction = (module) => (cores && modules[module].flow > 0 ? Math.min(1, cores.modules[module][0] / modules[module].flow) : 1);

/** @param {number} module @returns {Child[]} */
function childrenOf(module) {
  const inner = submodules[module].map((child) => ({ ...modules[child], names: namesOf(child), colour: colourOf(child), core: coreFraction(child), module: child }));
  const leaves = modules[module].leaves.map(([node, flow], place) => {
    return { number: place + 1, flow, names: [brief(nodes[node][1])], colour: colourOf(module), core: cores?.modules[module][2][place] ?? 1, node };
  });
  return [...inner, ...leaves];
}

/** Returns a node's flow in each module that holds it, at every depth. @param {number} node */
function flowsOf(node) {
  /** @type {Map<number, number>} */
  const flows = new Map();
  for (const [holder, flow] of nodes[node][3]) {
    lineage(holder).forEach((module) => flows.set(module, (flows.get(module) ?? 0) + flow));
  }
  return flows;
}

/** @param {Child} child */
function choose(child) {
  if (child.module === undefined) select(child.node);
  else go(child.module);
}

/** Opens a module by putting it in the page's address, so that the browser's back button works. @param {number} module */
function go(module) {
  location.hash = String(module);
}

/** @param {number | undefined} node */
function select(node) {
  selected = node;
  search.value = node === undefined ? "" : nodes[node][1];
  render();
}

/** @param {string} name @param {number} fraction @param {number} bar @param {string} colour @param {() => void} action @param {string} tip */
function row(name, fraction, bar, colour, action, tip = name) {
  const parts = [make("span", { class: "name" }, name), make("span", { class: "value" }, percent(fraction))];
  const button = make("button", { class: "row", type: "button", title: tip }, ...parts);
  button.append(make("span", { class: "bar", style: `width:${100 * bar}%;background:${colour}` }));
  button.addEventListener("click", action);
  return button;
}

/** @param {Child[]} children */
function listChildren(children) {
  const rows = children.slice(0, MOST_ROWS).map((child) => {
    const name = child.module === undefined ? nodes[child.node ?? 0][1] : titleOf(child.module);
    return row(name, child.flow, child.flow / (children[0].flow || 1), child.colour, () => choose(child), introduce(child));
  });
  const unlisted = modules[current].childCount - rows.length;
  return [make("h2", {}, "Fraction of all flow"), ...rows, make("p", {}, unlisted > 0 ? `${count(unlisted)} smaller ones are left out.` : "")];
}

/** Lists every module that holds a node. Each top module is followed by its submodules. @param {number} node */
function listMemberships(node) {
  const [id, name, total, memberships] = nodes[node];
  const flows = flowsOf(node);
  const tops = [...flows].filter(([module]) => modules[module].parent === 0).sort((a, b) => b[1] - a[1]);
  /** @param {[number, number]} membership */
  const entry = ([module, flow]) => {
    const fraction = total > 0 ? flow / total : 1 / memberships.length;
    return row(titleOf(module), fraction, fraction, colourOf(module), () => go(module), wholeTitleOf(module));
  };
  const rows = tops.flatMap((top) => {
    const inside = memberships.filter(([module]) => module !== top[0] && lineage(module)[0] === top[0]).map(entry);
    inside.forEach((nested) => nested.classList.add("nested"));
    return [entry(top), ...inside];
  });
  const unlisted = 1 - tops.reduce((sum, [, flow]) => sum + flow, 0) / total;
  return [
    make("h2", {}, name),
    make("p", {}, `Node ${id}, ${percent(total)} of all flow, in ${counted(tops.length, "top module")}. Its fraction in each:`),
    ...rows,
    make("p", {}, unlisted > 1e-4 && run.levels > 1 ? `${percent(unlisted)} is in small modules that are left out.` : ""),
  ];
}

/** Finds the nodes that match a query. Exact matches come first, and the rest are sorted by flow. @param {string} query */
function findNodes(query) {
  const wanted = query.toLowerCase();
  /** @param {number} node */
  const exact = (node) => Number(nodes[node][0] === wanted || nodes[node][1].toLowerCase() === wanted);
  const found = [...nodes.keys()].filter((node) => nodes[node][0] === wanted || nodes[node][1].toLowerCase().includes(wanted));
  return found.sort((a, b) => exact(b) - exact(a) || nodes[b][2] - nodes[a][2]);
}

/** @param {number[]} found */
function listMatches(found) {
  const missing = modules[0].nodeCount - nodes.length;
  const others = found.filter((node) => node !== selected).slice(0, 30);
  const rows = others.map((node) => row(nodes[node][1], nodes[node][2], 0, "none", () => select(node)));
  const notes = [found.length === 0 ? "No node matches." : "", missing > 0 ? `The ${count(missing)} smallest nodes are left out of this page.` : ""];
  return [...(rows.length > 0 ? [make("h2", {}, "Other matches")] : []), ...rows, make("p", {}, notes.join(" "))];
}

/** Says which links are drawn, and which are not. @param {string} kind @param {boolean} hasHiddenChildren */
function aboutLinks(kind, hasHiddenChildren) {
  const { links, linkCount } = modules[current];
  const pairs = `${counted(linkCount, "link")} between them`;
  const drawn = links.length < linkCount ? `Of the ${pairs}, each ${kind}'s strongest are drawn, and ${count(linkCount - links.length)} are left out.` : linkCount > 1 ? `All ${pairs} are drawn.` : `There ${linkCount === 1 ? "is" : "are"} ${pairs}.`;
  const others = [current === 0 ? "" : "other modules", hasHiddenChildren ? `the smaller ${kind}s` : ""].filter(Boolean);
  return others.length > 0 ? `${drawn} Links to ${others.join(" and to ")} are not shown.` : drawn;
}

/** @param {SharedNode[]} shared */
function aboutOverlap(shared) {
  if (shared.length === 0) return "";
  const number = `${nodes.length < modules[0].nodeCount ? "At least " : ""}${counted(shared.length, "node")} ${shared.length === 1 ? "is" : "are"} in several of these modules`;
  return shared.length > MOST_MARKS ? `${number}; diamonds mark the ${MOST_MARKS} with the most flow outside their main one.` : `${number}.`;
}

/** @param {Child[]} drawn @param {SharedNode[]} shared */
function caption(drawn, shared) {
  const kind = modules[current].leaves.length > 0 ? "node" : "module";
  const total = modules[current].childCount;
  const fraction = drawn.reduce((sum, child) => sum + child.flow, 0) / (modules[current].flow || 1);
  const shown = drawn.length < total ? `The ${drawn.length} largest of ${counted(total, kind)}, with ${percent(fraction)} of the flow here; ${count(total - drawn.length)} are left out` : counted(total, kind);
  const sentences = [
    `${shown}.`,
    aboutLinks(kind, drawn.length < total),
    aboutOverlap(shared),
    `Area and width show flow${kind === "module" ? ", and a number in brackets counts a module's nodes" : ""}.`,
    cores ? "What is outside a core is pale." : "",
    selected === undefined ? "" : `Rings show the fraction of ${brief(nodes[selected][1])} in each.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

const showsLayers = () => location.hash === "#layers" && run.alluvial !== null;

function layersCaption() {
  const shown = run.alluvial.columns.length;
  const layers = shown < run.layers ? `${shown} of the ${count(run.layers)} layers, at even steps` : "each layer";
  return `The top modules in ${layers}. Height shows the fraction of a layer's flow, and ribbons the nodes that two blocks have in common.`;
}

function render() {
  const asked = Number(location.hash.slice(1));
  current = Number.isInteger(asked) && asked in modules ? asked : 0;
  const trail = [0, ...lineage(current)].map((module) => {
    const button = make("button", { type: "button" }, module === 0 ? "All modules" : titleOf(module));
    button.addEventListener("click", () => go(module));
    return button;
  });
  byId("trail").replaceChildren(...trail);
  byId("up").toggleAttribute("disabled", current === 0);
  const children = childrenOf(current);
  const drawn = children.slice(0, modules[current].drawnCount);
  const shared = sharedNodes(drawn);
  colouringMenu.hidden = colourings.length === 0 || showsLayers();
  byId("view").textContent = showsLayers() ? "Show map" : "Show layers";
  byId("caption").textContent = showsLayers() ? layersCaption() : caption(drawn, shared);
  if (showsLayers()) drawAlluvial(run.alluvial, (number) => go(submodules[0].find((module) => modules[module].number === number) ?? 0));
  else drawMap(drawn, shared, colourings[colouringMenu.selectedIndex - 1]);
  const query = search.value.trim();
  const details = selected === undefined ? [] : listMemberships(selected);
  byId("panel").replaceChildren(...(query === "" && selected === undefined ? listChildren(children) : [...details, ...listMatches(findNodes(query))]));
}

function showSummary() {
  const statistics = run.statistics;
  const states = run.higherOrder ? ` / ${count(statistics.states)}` : "";
  const facts = [
    [run.higherOrder ? "Nodes / states" : "Nodes", `${count(statistics.physical_nodes)}${states}`],
    ["Links", `${count(statistics.links)}, ${run.flowModel}`],
    ["Levels / top modules", `${run.levels} / ${count(modules[0].childCount)}`],
    [run.addedOverlap ? "Codelength, without overlap" : "Codelength", `${run.codelength} bits`],
    ["Saved from one level", `${(100 * Number(run.savings)).toFixed(1)}% of ${run.oneLevelCodelength}`],
    ["Entropy rate, H", `${statistics.entropy_rate.toFixed(2)} bits`],
    ["Mean depth, D", statistics.mean_depth.toFixed(2)],
    ["Effective modules, P", statistics.module_perplexity.toFixed(2)],
    ["Modules per node, A", statistics.module_assignments.toFixed(2)],
  ];
  if (cores) facts.push([`In cores, at ${percent(cores.confidence)}`, `${percent(coreFraction(0))}, by ${counted(cores.replicates, "replicate")}`]);
  showFacts(run.title, facts);
  byId("verdict").hidden = !run.validation;
  if (run.validation) byId("verdict").textContent = `${run.validation.verdict.replace(/^./, (/** @type {string} */ letter) => letter.toUpperCase())}.`;
}

search.addEventListener("input", () => {
  selected = search.value.trim() === "" ? undefined : findNodes(search.value.trim())[0];
  render();
});
colouringMenu.append(...["module", ...colourings.map(({ name }) => name)].map((name) => make("option", {}, `Colour by ${name}`)));
colouringMenu.addEventListener("change", render);
byId("view").hidden = run.alluvial === null;
byId("view").addEventListener("click", () => (location.hash = showsLayers() ? "0" : "layers"));
byId("up").addEventListener("click", () => go(modules[current].parent));
addEventListener("keydown", (event) => event.key === "Escape" && event.target !== search && go(modules[current].parent));
addEventListener("hashchange", render);
addEventListener("resize", render);
showSummary();
render();
