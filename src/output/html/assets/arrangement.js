// Chooses the order of the blocks in an alluvial diagram.
/* exported isPaleOnTop, orderBlocks, orderModules */

/** @param {Ribbon} ribbon */
const weightOf = (ribbon) => ribbon.flows[0] + ribbon.flows[1];

/**
 * Orders the blocks of each column from the top down. Each sweep puts every block at the mean height of the other ends
 * of its ribbons, and the order in which the least flow crosses is kept.
 * @param {Diagram} diagram
 */
function orderBlocks({ columns, ribbons }) {
  const SWEEPS = 8;
  const orders = columns.map(({ blocks }) => [...blocks.keys()]);
  /** @param {number} column */
  function middles(column) {
    const [found, { blocks }] = [orders[column].map(() => 0), columns[column]];
    let above = 0;
    for (const block of orders[column]) {
      found[block] = above + blocks[block].flow / 2;
      above += blocks[block].flow;
    }
    return found;
  }
  /** @param {number} column @param {number} other */
  function follow(column, other) {
    const [own, theirs, { blocks }] = [middles(column), middles(other), columns[column]];
    const pulls = own.map((middle) => ({ sum: 1e-9 * middle, weight: 1e-9 }));
    for (const ribbon of ribbons[Math.min(column, other)]) {
      const [here, there] = column < other ? [ribbon.from, ribbon.to] : [ribbon.to, ribbon.from];
      if (columns[other].blocks[there].module === 0) continue;
      pulls[here].sum += weightOf(ribbon) * theirs[there];
      pulls[here].weight += weightOf(ribbon);
    }
    const heights = pulls.map(({ sum, weight }, block) => (blocks[block].module === 0 ? 2 : sum / weight));
    orders[column].sort((a, b) => heights[a] - heights[b]);
  }
  const crossing = () =>
    ribbons.reduce((total, between, column) => {
      const [left, right] = [middles(column), middles(column + 1)];
      for (const a of between) {
        for (const b of between) if (left[a.from] < left[b.from] && right[a.to] > right[b.to]) total += weightOf(a) * weightOf(b);
      }
      return total;
    }, 0);
  let best = { crossing: Infinity, orders };
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let step = 1; step < columns.length; step++) {
      if (sweep % 2 === 0) follow(step, step - 1);
      else follow(columns.length - 1 - step, columns.length - step);
    }
    const found = crossing();
    if (found < best.crossing) best = { crossing: found, orders: structuredClone(orders) };
  }
  return best.orders;
}

/**
 * Orders the blocks when the columns are the layers of one map. All columns use the same order of modules, so that their
 * streams never cross. The modules that exchange the most nodes are placed next to each other.
 * @param {Diagram} diagram
 */
function orderModules({ columns, ribbons }) {
  /** @type {Map<string, number>} */
  const traded = new Map();
  ribbons.forEach((between, column) => {
    for (const ribbon of between) {
      const pair = [columns[column].blocks[ribbon.from].module, columns[column + 1].blocks[ribbon.to].module].sort((a, b) => a - b).join();
      traded.set(pair, (traded.get(pair) ?? 0) + weightOf(ribbon));
    }
  });
  const modules = new Set(columns.flatMap(({ blocks }) => blocks.map(({ module }) => module)));
  const chains = new Map([...modules].sort((a, b) => a - b).filter((module) => module > 0).map((module) => [module, [module]]));
  for (const [pair] of [...traded].sort((a, b) => b[1] - a[1])) {
    const [a, b] = pair.split(",").map(Number);
    const [first, second] = [chains.get(a), chains.get(b)];
    if (!first || !second || first === second) continue;
    if (2 * first.indexOf(a) < first.length - 1) first.reverse();
    first.push(...(2 * second.indexOf(b) > second.length - 1 ? second.reverse() : second));
    for (const module of second) chains.set(module, first);
  }
  const order = [...new Set(chains.values()), [0]].flat();
  return columns.map(({ blocks }) => [...blocks.keys()].sort((a, b) => order.indexOf(blocks[a].module) - order.indexOf(blocks[b].module)));
}

/**
 * Whether the pale part of a block belongs at its top, which it does if its pale ribbons lead higher up than its others.
 * @param {Diagram} diagram @param {Placed[][]} placed @param {number} column @param {number} block
 */
function isPaleOnTop({ ribbons }, placed, column, block) {
  const ends = [
    ...(ribbons[column - 1] ?? []).filter(({ to }) => to === block).map((ribbon) => ({ ribbon, top: placed[column - 1][ribbon.from].top })),
    ...(ribbons[column] ?? []).filter(({ from }) => from === block).map((ribbon) => ({ ribbon, top: placed[column + 1][ribbon.to].top })),
  ];
  const [pale, solid] = [true, false].map((doubtful) => {
    const own = ends.filter(({ ribbon }) => ribbon.doubtful === doubtful);
    return own.reduce((sum, { ribbon, top }) => sum + weightOf(ribbon) * top, 0) / own.reduce((sum, { ribbon }) => sum + weightOf(ribbon), 0);
  });
  return pale < solid - (placed[column][block].bottom - placed[column][block].top) / 4;
}
