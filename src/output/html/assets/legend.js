// Draws the legend as part of the picture, so that a saved figure explains itself.
/* global THINNEST, bandOpacity, diamond, make, pictureSize, shorten, shortener, widthOf */
/* exported bandSample, colourSamples, discSample, drawLegend, scalesHeight, sharedSample */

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

/** @param {string} name @param {[string, string][]} key @param {number} most The width of the longest text. @returns {Sample[]} */
function colourSamples(name, key, most = 17) {
  const shortened = shortener(key.map(([, text]) => text));
  /** @param {[string, string]} entry @returns {Sample} */
  const sample = ([fill, text]) => ({ width: 12, text: shortened(text, most), draw: (x, y) => make("svg:rect", { fill, x: x - 6, y: y - 6, width: 12, height: 12 }) });
  return [{ width: -6, text: `${shorten(name, most)}:`, draw: () => "" }, ...key.map(sample)];
}

/** Places samples from left to right, in as many rows as they need. @param {Sample[]} samples @param {number} width */
function inRows(samples, width) {
  let [x, line] = [LEGEND_MARGIN, 0];
  return samples.map((sample) => {
    const needed = sample.width + 6 + 11 * widthOf(sample.text) + 14;
    if (x > LEGEND_MARGIN && x + needed > width) [x, line] = [LEGEND_MARGIN, line + 1];
    x += needed;
    return { sample, left: x - needed, line };
  });
}

/** The scales depend on the layout, so they get the room that the longest of them could need. @param {number} width */
const scalesHeight = (width) => SCALE_ROW + (width < 700 ? COLOUR_ROW : 0);
/** @param {Sample[]} colours @param {number} width */
const coloursHeight = (colours, width) => COLOUR_ROW * (1 + (inRows(colours, width).pop()?.line ?? -1));

/** @param {Sample[]} scales @param {Sample[]} colours @param {number} width @param {number} top */
function drawLegend(scales, colours, width, top) {
  /** @param {Sample} sample @param {number} left @param {number} y */
  const draw = (sample, left, y) => [sample.draw(left + sample.width / 2, y), make("svg:text", { x: left + sample.width + 6, y: y + 4 }, sample.text)];
  const below = pictureSize().height - coloursHeight(colours, width);
  return make(
    "svg:g",
    { class: "legend" },
    ...inRows(scales, width).flatMap(({ sample, left, line }) => draw(sample, left, top + SCALE_ROW / 2 + 1.4 * COLOUR_ROW * line)),
    ...inRows(colours, width).flatMap(({ sample, left, line }) => draw(sample, left, below + COLOUR_ROW * (line + 0.4))),
  );
}
