// Colours nodes and modules by an attribute of the nodes.
/* global distinctNumbers, make, paletteColour, percent */
/* exported colourKey, drawSlices, striped */

/**
 * An attribute, with an entry for each node and module of the page. With `values`, a node has the index of its value, and
 * a module has pairs of an index and a number of nodes, out of its entry in `totals`. Without them, a node has a number,
 * and a module has their mean.
 * @typedef {{ name: string, values?: string[], totals?: number[], nodes: (number | null)[], modules: any[] }} Colouring
 */

const NO_VALUE = "#eceff2";
const RARE_VALUE = "#b4bcc6";

/** @param {string[]} values @param {number} index */
const categoryColour = (values, index) => (index < values.length ? paletteColour(index) : RARE_VALUE);
/** The colours of numbers go from pale yellow to blue. @param {number} position A number from 0 to 1. */
const shade = (position) => `hsl(${50 + 170 * position} 65% ${88 - 28 * position}%)`;
/** The number at a position from 0 to 1 in a range. No step overflows, however large the ends are. @param {number[]} range @param {number} position */
const between = ([lowest, highest], position) => lowest * (1 - position) + highest * position;

/** @param {Colouring} colouring @param {Child} child */
const entryOf = (colouring, child) => (child.module === undefined ? colouring.nodes[child.node ?? 0] : colouring.modules[child.module]);

/** The lowest and the highest number among the children. @param {Colouring} colouring @param {Child[]} children */
function rangeOf(colouring, children) {
  const numbers = children.map((child) => entryOf(colouring, child)).filter((entry) => entry !== null);
  return [Math.min(...numbers), Math.max(...numbers)];
}

/**
 * Returns the colours of a child, each with its fraction of the disc, and a line that describes them.
 * @param {Colouring} colouring @param {Child} child @param {Child[]} children All children that are drawn.
 * @returns {{ slices: [string, number][], text: string }}
 */
function paintOf(colouring, child, children) {
  const { name, values } = colouring;
  const entry = entryOf(colouring, child);
  if (entry === null || entry.length === 0) return { slices: [[NO_VALUE, 1]], text: `${name}: no value` };
  if (!values) {
    const [lowest, highest] = rangeOf(colouring, children);
    const position = highest > lowest ? Math.min(1, Math.max(0, (entry / 2 - lowest / 2) / (highest / 2 - lowest / 2))) : 0.5;
    // The mean gets enough digits to show a twentieth of the range.
    const [mean] = distinctNumbers(highest > lowest ? [entry, entry + (highest / 20 - lowest / 20)] : [entry]);
    return { slices: [[shade(position), 1]], text: child.module === undefined ? `${name}: ${entry}` : `${name}: ${mean} on average` };
  }
  /** @param {number} index */
  const valueAt = (index) => values[index] ?? "a rarer value";
  if (child.module === undefined) return { slices: [[categoryColour(values, entry), 1]], text: `${name}: ${valueAt(entry)}` };
  const total = colouring.totals?.[child.module] ?? 1;
  const counts = /** @type {[number, number][]} */ ([...entry]).sort((a, b) => b[1] - a[1]);
  return {
    slices: counts.map(([index, count]) => [categoryColour(values, index), count / total]),
    text: `${name}: ${counts.slice(0, 3).map(([index, count]) => `${valueAt(index)} ${percent(count / total)}`).join(", ")}`,
  };
}

/** The same colours side by side, as the background of a bar. @param {[string, number][]} slices */
function striped(slices) {
  let end = 0;
  return `linear-gradient(90deg,${slices.map(([fill, fraction]) => `${fill} 0 ${100 * (end += fraction)}%`)},${NO_VALUE} 0)`;
}

/** Draws a disc as a pie. The nodes without a value get what is left of it. @param {Disc} disc @param {[string, number][]} slices */
function drawSlices({ x, y, r }, slices) {
  /** @param {number} turn */
  const rim = (turn) => `${x + (r - 1) * Math.sin(2 * Math.PI * turn)},${y - (r - 1) * Math.cos(2 * Math.PI * turn)}`;
  let start = 0;
  return slices.map(([fill, fraction]) => {
    const [from, halfway, to] = [start, start + fraction / 2, (start += fraction)];
    const arc = `A${r - 1},${r - 1} 0 0 1 `;
    return make("svg:path", { class: "slice", fill, d: `M${x},${y}L${rim(from)}${arc}${rim(halfway)}${arc}${rim(to)}Z` });
  });
}

/** Lists the colours that the children have, each with its meaning. @param {Colouring} colouring @param {Child[]} children @returns {[string, string][]} */
function colourKey(colouring, children) {
  const { values } = colouring;
  const paints = children.map((child) => paintOf(colouring, child, children).slices);
  const used = new Set(paints.flat().map(([colour]) => colour));
  const hasGaps = used.has(NO_VALUE) || paints.some((slices) => slices.reduce((sum, [, fraction]) => sum + fraction, 0) < 0.9999);
  /** @type {[string, string][]} */
  const gaps = hasGaps ? [[NO_VALUE, "no value"]] : [];
  if (values) {
    const all = [...values, "rarer values"].map((value, index) => /** @type {[string, string]} */ ([categoryColour(values, index), value]));
    return [...all.filter(([colour]) => used.has(colour)), ...gaps];
  }
  const [lowest, highest] = rangeOf(colouring, children);
  const positions = highest > lowest ? [0, 0.25, 0.5, 0.75, 1] : highest === lowest ? [0.5] : [];
  const texts = distinctNumbers(positions.map((position) => between([lowest, highest], position)));
  return [...positions.map((position, place) => /** @type {[string, string]} */ ([shade(position), texts[place]])), ...gaps];
}
