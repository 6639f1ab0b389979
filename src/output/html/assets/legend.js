// Draws the legend as part of the picture, so that a saved figure explains itself.
/* global LETTER, THINNEST, bandOpacity, diamond, make, shorten */
/* exported discSample, bandSample, sharedSample, colourSamples, drawLegend, legendHeight */

/** @typedef {{ width: number, text: string, draw: (x: number, y: number) => Element | string }} Sample A symbol of this width, which is drawn around a point, and its meaning. */

const LEGEND_MARGIN = 16;
const SCALE_ROW = 44;
const COLOUR_ROW = 20;

/** The largest number of the form 1, 2 or 5 times a power of ten that is at most `value`. @param {number} value */
function roundDown(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find((digit) => digit * power <= value) ?? 1);
}

/** @param {number} flow */
const ofAllFlow = (flow) => `${Number((100 * flow).toPrecision(1))}% of all flow`;

/** @param {Disc} disc The largest disc. @param {number} flow Its flow. @returns {Sample[]} */
function discSample(disc, flow) {
  if (!(flow > 0)) return [];
  const shown = roundDown(flow * Math.min(1, (18 / disc.r) ** 2));
  const r = disc.r * Math.sqrt(shown / flow);
  return [{ width: 2 * r, text: ofAllFlow(shown), draw: (cx, cy) => make("svg:ellipse", { class: "sample-disc", cx, cy, rx: r, ry: r }) }];
}

/** @param {Band[]} links The strongest first. @param {number} scale @returns {Sample[]} */
function bandSample(links, scale) {
  if (!(scale > 0)) return [];
  /** @param {number} height @param {string} text @returns {Sample} */
  const sample = (height, text) => ({ width: 34, text, draw: (x, y) => make("svg:rect", { class: "sample-band", opacity: bandOpacity(height), x: x - 17, y: y - height / 2, width: 34, height }) });
  const shown = roundDown(links[0].flow);
  const hasThinnest = links[links.length - 1].flow * scale < THINNEST;
  return [...(shown * scale >= THINNEST ? [sample(shown * scale, ofAllFlow(shown))] : []), ...(hasThinnest ? [sample(THINNEST, `about ${ofAllFlow(THINNEST / scale)} or less`)] : [])];
}

/** @type {Sample} */
const sharedSample = { width: 14, text: "a node in several modules", draw: (x, y) => diamond(x, y) };

/** @param {string} name @param {[string, string][]} key @returns {Sample[]} */
function colourSamples(name, key) {
  /** @param {[string, string]} entry @returns {Sample} */
  const sample = ([fill, text]) => ({ width: 12, text: shorten(text, 28), draw: (x, y) => make("svg:rect", { fill, x: x - 6, y: y - 6, width: 12, height: 12 }) });
  return [{ width: -6, text: `${shorten(name, 28)}:`, draw: () => "" }, ...key.map(sample)];
}

/** Places samples from left to right, in as many rows as they need. @param {Sample[]} samples @param {number} width */
function inRows(samples, width) {
  let [x, row] = [LEGEND_MARGIN, 0];
  return samples.map((sample) => {
    const needed = sample.width + 6 + 0.9 * LETTER * 11 * sample.text.length + 14;
    if (x > LEGEND_MARGIN && x + needed > width) [x, row] = [LEGEND_MARGIN, row + 1];
    x += needed;
    return { sample, left: x - needed, row };
  });
}

/** @param {Sample[]} colours @param {number} width */
const legendHeight = (colours, width) => SCALE_ROW + COLOUR_ROW * (1 + (inRows(colours, width).pop()?.row ?? -1));

/** @param {Sample[]} scales @param {Sample[]} colours @param {number} width @param {number} top */
function drawLegend(scales, colours, width, top) {
  /** @param {Sample} sample @param {number} left @param {number} y */
  const draw = (sample, left, y) => [sample.draw(left + sample.width / 2, y), make("svg:text", { x: left + sample.width + 6, y: y + 4 }, sample.text)];
  return make(
    "svg:g",
    { class: "legend" },
    ...inRows(scales, Infinity).flatMap(({ sample, left }) => draw(sample, left, top + SCALE_ROW / 2)),
    ...inRows(colours, width).flatMap(({ sample, left, row }) => draw(sample, left, top + SCALE_ROW + COLOUR_ROW * (row + 0.4))),
  );
}
