// Draws the links between discs as bands, whose widths are in proportion to their flow.
/* global make, strain */
/* exported bandScale, drawBand */

/** @typedef {Link & { oneWay: boolean }} Band */

/** A link with very little flow is still drawn this many pixels wide, so that it can be seen. */
const THINNEST = 0.7;

/** Thin bands are paler, so that the main flows stand out. @param {number} width */
const bandOpacity = (width) => Math.min(0.6, 0.2 + 0.14 * width);

/**
 * Returns the pixels of width for each unit of flow. Many strong links get thinner bands, so that they do not cover the
 * picture, and no band is wider than the discs at its ends.
 * @param {Disc[]} discs
 * @param {Band[]} links The strongest first.
 * @param {number} area The area of the picture.
 */
function bandScale(discs, links, area) {
  const [WIDEST, INKED_FRACTION] = [18, 0.06];
  const ink = strain(discs, links);
  const fitting = links.map(({ from, to, flow }) => Math.min(WIDEST, 1.2 * Math.min(discs[from].r, discs[to].r)) / flow);
  return ink > 0 ? Math.min((INKED_FRACTION * area) / ink, ...fitting) : 0;
}

/**
 * Chooses how far a band bends, so that it passes behind as few other discs as it can. A band behind a disc looks like
 * two links to that disc.
 * @param {Disc} a @param {Disc} b @param {Disc[]} discs @param {number} half Half of the band's width.
 */
function bendAround(a, b, discs, half) {
  const length = Math.hypot(b.x - a.x, b.y - a.y);
  const [dx, dy] = [(b.x - a.x) / length, (b.y - a.y) / length];
  const others = discs.filter((disc) => disc !== a && disc !== b);
  /** @param {number} bend */
  const hidden = (bend) =>
    others.reduce((sum, { x, y, r }) => {
      const along = ((x - a.x) * dx + (y - a.y) * dy) / length;
      const aside = (y - a.y) * dx - (x - a.x) * dy - 2 * bend * along * (1 - along);
      return sum + (along > 0 && along < 1 ? Math.max(0, r + half + 4 - Math.abs(aside)) : 0);
    }, 0);
  const bends = [0.08, -0.08, 0.2, -0.2, 0.32, -0.32, 0.45, -0.45].map((fraction) => fraction * (length - a.r - b.r));
  return bends.reduce((best, bend) => (hidden(bend) < 0.8 * hidden(best) ? bend : best));
}

/** Draws a curved band, which ends in an arrow if the flow goes one way. @param {Band} link @param {Disc[]} discs @param {number} scale */
function drawBand({ from, to, flow, oneWay }, discs, scale) {
  const [a, b, half] = [discs[from], discs[to], Math.max(THINNEST, scale * flow) / 2];
  const length = Math.hypot(b.x - a.x, b.y - a.y);
  const bend = bendAround(a, b, discs, half);
  const control = { x: (a.x + b.x) / 2 - (bend * (b.y - a.y)) / length, y: (a.y + b.y) / 2 + (bend * (b.x - a.x)) / length };
  /** Returns the point that lies `along` the way from a disc's centre to the control point, and `aside` from that way. @param {Disc} disc @param {number} along @param {number} aside */
  const near = (disc, along, aside) => {
    const distance = Math.hypot(control.x - disc.x, control.y - disc.y);
    const [dx, dy] = [(control.x - disc.x) / distance, (control.y - disc.y) / distance];
    return `${disc.x + dx * along - dy * aside},${disc.y + dy * along + dx * aside}`;
  };
  /** @param {number} aside */
  const middle = (aside) => `${control.x - (aside * (b.y - a.y)) / length},${control.y + (aside * (b.x - a.x)) / length}`;
  const end = oneWay ? b.r + Math.min(2 * half + 6, (length - a.r - b.r) / 2) : 0;
  const head = oneWay ? `L${near(b, end, -1.7 * half - 3)}L${near(b, b.r, 0)}L${near(b, end, 1.7 * half + 3)}` : "";
  const outline = `M${near(a, 0, half)}Q${middle(half)} ${near(b, end, -half)}${head}L${near(b, end, half)}Q${middle(-half)} ${near(a, 0, -half)}Z`;
  return make("svg:path", { class: "link", opacity: bandOpacity(2 * half), d: outline });
}
