// Shows where the selected node is among the discs, and adds the discs that hold it but are too small to be drawn.
/* global NOTE_ROW, flowsOf, make, moduleAsChild, modules, nodeAsChild, nodes */
/* exported drawRing, fractionsOf, freeSpot, hiddenHolders */

const MOST_ADDED = 3;

/** A ring around a disc, of which this fraction is drawn. @param {Disc} disc @param {number} fraction */
function drawRing({ x, y, r }, fraction) {
  const radius = Math.max(r, 8);
  const rim = (/** @type {number} */ turn) => `${x + radius * Math.sin(2 * Math.PI * turn)},${y - radius * Math.cos(2 * Math.PI * turn)}`;
  const arc = `A${radius},${radius} 0 0 1 `;
  return make("svg:path", { class: "fraction", d: `M${rim(0)}${arc}${rim(Math.min(1, fraction) / 2)}${arc}${rim(Math.min(1, fraction))}` });
}

/** Gives the fraction of a node's flow that a child holds, if it holds any. @param {number | undefined} node @returns {(child: Child) => number | undefined} */
function fractionsOf(node) {
  if (node === undefined) return () => undefined;
  const [flows, [, , total, memberships]] = [flowsOf(node), nodes[node]];
  return (child) => {
    const flow = child.module === undefined ? (child.node === node ? child.flow : undefined) : flows.get(child.module);
    return flow === undefined ? undefined : total > 0 ? flow / total : 1 / memberships.length;
  };
}

/** The children that hold a node, but are not among the drawn ones. @param {number} current @param {Child[]} drawn @param {number | undefined} node */
function hiddenHolders(current, drawn, node) {
  if (node === undefined) return [];
  const own = modules[current].leaves.length > 0 ? nodes[node][3].filter(([module]) => module === current) : [];
  const inner = [...flowsOf(node)].filter(([module]) => modules[module].parent === current).sort((a, b) => b[1] - a[1]);
  const holders = [...own.map(([, flow]) => nodeAsChild(current, node, flow)), ...inner.map(([module]) => moduleAsChild(module))];
  return holders.filter((holder) => !drawn.some((child) => child.module === holder.module && child.node === holder.node)).slice(0, MOST_ADDED);
}

/**
 * Finds room for a further disc and its label, as near to its neighbours as possible.
 * @param {number} r @param {Band[]} links Their `to` is a place among the discs. @param {Disc[]} discs @param {Frame} frame
 * @returns {Disc}
 */
function freeSpot(r, links, discs, { width, height, taken }) {
  const [STEP, HALF_LABEL, COVERING] = [8, 80, 0.3];
  const total = links.reduce((sum, { flow }) => sum + flow, 0);
  const distance = (/** @type {number} */ x, /** @type {number} */ y) =>
    total > 0 ? links.reduce((sum, { to, flow }) => sum + (flow / total) * Math.hypot(discs[to].x - x, discs[to].y - y), 0) : Math.hypot(width / 2 - x, height / 2 - y);
  const reach = Math.max(r, 8) + 4;
  let best = { x: width / 2, y: height / 2, cost: Infinity };
  for (let y = NOTE_ROW + reach; y < height - reach - 16; y += STEP) {
    for (let x = HALF_LABEL; x < width - HALF_LABEL; x += STEP) {
      const boxes = [{ left: x - reach, right: x + reach, top: y - reach, bottom: y + reach }, { left: x - HALF_LABEL, right: x + HALF_LABEL, top: y + reach, bottom: y + reach + 13 }];
      const cost = boxes.reduce((sum, box) => taken.reduce((covered, other) => covered + COVERING * commonArea(box, other), sum), distance(x, y));
      if (cost < best.cost) best = { x, y, cost };
    }
  }
  return { x: best.x, y: best.y, r };
}

/** @param {Box} a @param {Box} b */
const commonArea = (a, b) => Math.max(0, Math.min(a.right, b.right) - Math.max(a.left, b.left)) * Math.max(0, Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top));
