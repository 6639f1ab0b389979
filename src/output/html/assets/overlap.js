// Finds the nodes that several modules share, and marks the most important ones between those modules.
/* global beside, brief, flowsOf, make, nodes, operable, percent, select, titleOf */
/* exported drawShared, markedNodes, sharedNodes */

/** @typedef {{ node: number, parts: { place: number, flow: number }[], flow: number }} SharedNode Its parts are in the children at these places, the largest first. */

const MOST_MARKS = 8;
/** A mark has a line to its two main modules, and to any others that hold this fraction of the node's flow. */
const JOINED_FRACTION = 0.1;
/** @type {{ current: number, nodes: SharedNode[] } | undefined} */
let lastShared;

/** Lists the nodes that are in several of the children, those with the most flow outside their main one first. @param {number} current @param {Child[]} children @returns {SharedNode[]} */
function sharedNodes(current, children) {
  if (lastShared?.current === current) return lastShared.nodes;
  const placeOf = new Map(children.map((child, place) => [child.module, place]));
  const found = [...nodes.keys()].filter((node) => nodes[node][3].length > 1).map((node) => {
    const parts = [...flowsOf(node)].filter(([module]) => placeOf.has(module)).map(([module, flow]) => ({ place: placeOf.get(module) ?? 0, flow }));
    return { node, parts: parts.sort((a, b) => b.flow - a.flow), flow: parts.reduce((sum, part) => sum + part.flow, 0) };
  });
  lastShared = { current, nodes: found.filter(({ parts }) => parts.length > 1).sort((a, b) => b.flow - b.parts[0].flow - (a.flow - a.parts[0].flow)) };
  return lastShared.nodes;
}

/** The nodes to mark, each with only the parts that get a line. @param {SharedNode[]} shared */
function markedNodes(shared) {
  return shared.slice(0, MOST_MARKS).map((one) => ({ ...one, parts: one.parts.filter((part, index) => index < 2 || part.flow >= JOINED_FRACTION * one.flow) }));
}

/** @param {number} x @param {number} y */
const diamond = (x, y) => make("svg:path", { class: "diamond", d: `M${x},${y - 7}l7,7l-7,7l-7,-7Z` });

/**
 * Returns the lines from a shared node to its modules, and its mark.
 * @param {SharedNode} shared @param {Disc} spot @param {Child[]} children @param {Disc[]} discs @param {Frame} frame
 */
function drawShared({ node, parts }, spot, children, discs, frame) {
  const [, name, total] = nodes[node];
  const lines = parts.map(({ place }) => make("svg:path", { class: "membership", d: `M${spot.x},${spot.y}L${discs[place].x},${discs[place].y}` }));
  const fractions = parts.map(({ place, flow }) => `${percent(flow / (total || 1))} in ${titleOf(children[place].module ?? 0)}`);
  const mark = make("svg:g", { class: "shared" }, diamond(spot.x, spot.y), make("svg:title", {}, [name, ...fractions].join("\n")), beside({ ...spot, r: 7 }, brief(name), frame) ?? "");
  return { lines, mark: operable(mark, () => select(node)) };
}
