// The modules and the nodes of a map, with their names and their colours.
/* global brief, counted, givenNames, paletteColour, readData */
/* exported childrenOf, colourings, flowsOf, introduce, run, titleOf */

/**
 * @typedef {object} Module
 * @property {number} parent
 * @property {number} number The number in its path.
 * @property {number} flow
 * @property {number} nodeCount
 * @property {number} childCount
 * @property {number[]} label The largest nodes.
 * @property {string[]} values The values of an attribute that name it, if any do.
 * @property {{ flow: number, strongest: [number, number][] }} neighbours The flow to and from all other modules, and to and from the most strongly linked ones.
 * @property {[number, number][]} leaves A node and its flow.
 * @property {number} drawnCount How many of the first children are drawn.
 * @property {[number, number, number, boolean][]} links The places of two of those, the flow between them, and whether it goes one way.
 * @property {number} linkCount The number of links between them, including those that are not drawn.
 */
/** @typedef {[id: string, name: string, flow: number, memberships: [number, number][]]} PageNode */
/** @typedef {{ flow: number, names: string[], colour: string, core: number, module?: number, node?: number }} Child `core` is the fraction of the child's flow that is in a core. */

/** @type {[Record<string, any>, Module[], PageNode[], Colouring[]]} */
const [run, modules, nodes, colourings] = readData("data");
/** After a bootstrap, each module has the flow of its core, whether it stands alone, and the fraction of each leaf that is in the core.
 * @type {{ replicates: number, confidence: number, modules: [number, boolean, number[]][] } | null} */
const cores = readData("cores");
const submodules = modules.map(() => /** @type {number[]} */ ([]));
modules.slice(1).forEach((module, place) => submodules[module.parent].push(place + 1));

/** Lists the ancestors of a module from the top down, without the root, followed by the module itself. @param {number} module */
function lineage(module) {
  const path = [];
  for (let step = module; step !== 0; step = modules[step].parent) path.unshift(step);
  return path;
}

/** @param {number} module */
function wholeNamesOf(module) {
  const [given, { values, label }] = [givenNames.get(module), modules[module]];
  return given ? [given] : values.length > 0 ? values : label.map((node) => nodes[node][1]);
}

/** @param {number} module */
const namesOf = (module) => (givenNames.has(module) || modules[module].values.length > 0 ? wholeNamesOf(module) : wholeNamesOf(module).map(brief));
/** @param {number} module */
const pathOf = (module) => lineage(module).map((step) => modules[step].number).join(":");
/** @param {number} module */
const titleOf = (module) => `${pathOf(module)}. ${namesOf(module).join(" · ")}`;
/** @param {number} module */
const wholeTitleOf = (module) => `${pathOf(module)}. ${wholeNamesOf(module).join(" · ")}`;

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

/** @param {number} module @returns {Child} */
const moduleAsChild = (module) => ({ flow: modules[module].flow, names: namesOf(module), colour: colourOf(module), core: coreFraction(module), module });
/** @param {number} module @param {number} node @param {number} flow @returns {Child} */
const nodeAsChild = (module, node, flow, core = 1) => ({ flow, names: [brief(nodes[node][1])], colour: colourOf(module), core, node });

/** @param {number} module @returns {Child[]} */
function childrenOf(module) {
  const leaves = modules[module].leaves.map(([node, flow], place) => nodeAsChild(module, node, flow, cores?.modules[module][2][place]));
  return [...submodules[module].map(moduleAsChild), ...leaves];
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
