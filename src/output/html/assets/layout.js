// Places discs so that linked ones are close and none overlap. The same input gives the same picture.
/* exported layOut */

/** @typedef {{ x: number, y: number, r: number }} Disc */
/** @typedef {{ from: number, to: number, flow: number }} Link Its ends are indices into the list of flows. */

/**
 * Swaps discs of similar size where that shortens their links, because crowded discs cannot move past each other.
 * @param {Disc[]} discs
 * @param {Link[]} links
 */
function swapPlaces(discs, links) {
  const linksOf = discs.map((_, place) => links.filter(({ from, to }) => from === place || to === place));
  discs.forEach((a, place) => {
    discs.slice(0, place).forEach((b, other) => {
      if (b.r > 2 * a.r) return;
      const own = [...linksOf[place], ...linksOf[other]];
      const swap = () => ([a.x, a.y, b.x, b.y] = [b.x, b.y, a.x, a.y]);
      const before = strain(discs, own);
      swap();
      if (strain(discs, own) >= 0.99 * before) swap();
    });
  });
}

/** @param {Disc[]} discs @param {Link[]} links */
const strain = (discs, links) => links.reduce((sum, { from, to, flow }) => sum + flow * Math.hypot(discs[from].x - discs[to].x, discs[from].y - discs[to].y), 0);

/**
 * @param {number[]} flows The discs' areas, largest first.
 * @param {Link[]} links
 * @param {number} aspect
 * @param {number} turn The angle between one disc and the next on the spiral that they start from.
 * @returns {Disc[]}
 */
function settle(flows, links, aspect, turn) {
  const STEPS = 400;
  const total = flows.reduce((sum, flow) => sum + flow, 0);
  const gap = 1.25 / Math.sqrt(flows.length + 4);
  const discs = flows.map((flow, place) => ({
    x: Math.cos(place * turn) * Math.sqrt(place) * gap * 1.5 * aspect,
    y: Math.sin(place * turn) * Math.sqrt(place) * gap * 1.5,
    r: Math.sqrt(total > 0 ? flow / total : 1 / flows.length),
  }));
  const linked = flows.map(() => 0);
  for (const { from, to, flow } of links) {
    linked[from] += flow;
    linked[to] += flow;
  }

  /**
   * Moves two discs apart by the distance that `change` returns. The smaller disc moves further.
   * @param {Disc} a
   * @param {Disc} b
   * @param {(slack: number) => number} change A function of the gap between the discs.
   */
  function part(a, b, change) {
    const [dx, dy] = [b.x - a.x || 1e-6, b.y - a.y];
    const distance = Math.hypot(dx, dy);
    const step = change(distance - a.r - b.r - gap) / distance;
    const fraction = (b.r + gap) / (a.r + b.r + 2 * gap);
    a.x -= dx * step * fraction;
    a.y -= dy * step * fraction;
    b.x += dx * step * (1 - fraction);
    b.y += dy * step * (1 - fraction);
  }

  for (let step = 0; step < STEPS; step++) {
    if (step % 20 === 0 && step < 0.75 * STEPS) swapPlaces(discs, links);
    const heat = (1 - step / STEPS) ** 2;
    for (const { from, to, flow } of links) {
      const pull = flow / (Math.min(linked[from], linked[to]) || 1);
      part(discs[from], discs[to], (slack) => -0.12 * heat * pull * Math.max(0, slack));
    }
    discs.forEach((disc, place) => {
      // Large discs are pulled to the middle, which keeps the small discs and their labels clear of the links.
      const gravity = heat * (0.004 + 0.3 * disc.r * disc.r);
      disc.x *= 1 - gravity / aspect ** 2;
      disc.y *= 1 - gravity * aspect;
      // Early on, discs may pass through each other to reach their neighbours.
      const stiffness = Math.min(1, 0.1 + (2 * step) / STEPS);
      for (const other of discs.slice(0, place)) {
        part(other, disc, (slack) => stiffness * Math.max(0, -slack));
      }
    });
  }
  return discs;
}

/**
 * Runs the force layout from a few starting positions, and scales the result with the shortest links to fit the frame.
 * @param {number[]} flows
 * @param {Link[]} links
 * @param {number} width
 * @param {number} height
 * @returns {Disc[]}
 */
function layOut(flows, links, width, height) {
  const [SIDE, MARGIN] = [Math.min(66, width / 12), 44];
  const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
  const aspect = Math.min(3, Math.max(1 / 3, width / height));
  const starts = Math.min(24, Math.ceil(12000 / (flows.length + 1) ** 2));
  const tries = Array.from({ length: starts }, (_, start) => settle(flows, links, aspect, GOLDEN_ANGLE + 0.9 * start));
  const discs = tries.reduce((best, other) => (strain(other, links) < 0.99 * strain(best, links) ? other : best));
  const [left, right] = [Math.min(...discs.map((d) => d.x - d.r)), Math.max(...discs.map((d) => d.x + d.r))];
  const [top, bottom] = [Math.min(...discs.map((d) => d.y - d.r)), Math.max(...discs.map((d) => d.y + d.r))];
  const scale = Math.max(1, Math.min((width - 2 * SIDE) / (right - left), (height - 2 * MARGIN) / (bottom - top), height / 3));
  return discs.map((disc) => ({
    x: width / 2 + (disc.x - (left + right) / 2) * scale,
    y: height / 2 + (disc.y - (top + bottom) / 2) * scale,
    r: Math.max(2, disc.r * scale),
  }));
}
