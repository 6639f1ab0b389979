// Draws an alluvial diagram: a column for each map or layer, a block for each module, and ribbons for the nodes that two share.
/* global brief, byId, counted, make, paletteColour, percent, shorten */
/* exported drawAlluvial */

/** @typedef {{ module: number, flow: number, doubt: number, nodes: number, names: string[] }} Block Module 0 stands for all the small ones. */
/** @typedef {{ from: number, to: number, flows: [number, number], doubtful: boolean }} Ribbon */
/** @typedef {{ columns: { title: string, blocks: Block[] }[], ribbons: Ribbon[][] }} Diagram */
/** @typedef {{ top: number, bottom: number, colour: string, isNew: boolean }} Placed */

const OTHERS_COLOUR = "hsl(213 12% 86%)";

/** @param {Ribbon} ribbon */
const weightOf = (ribbon) => ribbon.flows[0] + ribbon.flows[1];

/**
 * Each column's blocks from the top down. Sweeps put each block at the mean height of its ribbons' other ends, and the
 * order with the least crossing flow is kept.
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
 * A place in the palette for each block, which passes along the heaviest ribbons. In one map's layers, a module keeps its own.
 * @param {Diagram} diagram
 * @param {boolean} isOneMap
 */
function colourBlocks({ columns, ribbons }, isOneMap) {
  /** @type {number[][]} */
  const colours = [];
  columns.forEach(({ blocks }, column) => {
    const own = blocks.map(({ module }) => (module === 0 ? -1 : isOneMap ? module - 1 : NaN));
    const before = colours[column - 1] ?? [];
    for (const { from, to } of [...(ribbons[column - 1] ?? [])].sort((a, b) => weightOf(b) - weightOf(a))) {
      if (Number.isNaN(own[to]) && before[from] >= 0 && !own.includes(before[from])) own[to] = before[from];
    }
    let free = 0;
    own.forEach((colour, block) => {
      while (own.includes(free) || before.includes(free)) free++;
      if (Number.isNaN(colour)) own[block] = free;
    });
    colours.push(own);
  });
  return colours;
}

/** @param {Block} block */
const blockName = (block) => (block.module === 0 ? "smaller modules" : block.names.map(brief).join(" · "));

/**
 * @param {Ribbon[]} ribbons
 * @param {Placed[][]} ends The blocks of the two columns.
 * @param {number[]} xs Where the ribbons start and end.
 * @param {number} scale The height of all flow.
 */
function drawRibbons(ribbons, ends, [left, right], scale) {
  /** @param {Ribbon} ribbon @param {number} end */
  const blockAt = (ribbon, end) => ends[end][end === 0 ? ribbon.from : ribbon.to];
  const tops = [0, 1].map((end) => {
    const [next, found] = [new Map(ends[end].map((block) => [block, block.top])), new Map()];
    for (const ribbon of [...ribbons].sort((a, b) => blockAt(a, 1 - end).top - blockAt(b, 1 - end).top)) {
      const top = next.get(blockAt(ribbon, end)) ?? 0;
      found.set(ribbon, top);
      next.set(blockAt(ribbon, end), top + ribbon.flows[end] * scale);
    }
    return found;
  });
  const middle = (left + right) / 2;
  const visible = ribbons.filter((ribbon) => weightOf(ribbon) * scale > 1).sort((a, b) => weightOf(b) - weightOf(a));
  return visible.map((ribbon) => {
    const [a, b] = tops.map((found) => found.get(ribbon));
    const [c, d] = [a + ribbon.flows[0] * scale, b + ribbon.flows[1] * scale];
    const outline = `M${left},${a}C${middle},${a} ${middle},${b} ${right},${b}V${d}C${middle},${d} ${middle},${c} ${left},${c}Z`;
    const fill = blockAt(ribbon, blockAt(ribbon, 0).colour === OTHERS_COLOUR ? 1 : 0).colour;
    return make("svg:path", { class: "ribbon", d: outline, fill, "fill-opacity": ribbon.doubtful ? 0.22 : 0.6 }, make("svg:title", {}, `${percent(weightOf(ribbon) / 2)} of the flow`));
  });
}

/**
 * A name in every block, if blocks are wide. Else only where a module first shows, as far as there is room.
 * @param {Block} block
 * @param {Placed} placed
 * @param {{ x: number, width: number, limit: number }} column
 * @param {Box[]} taken The space in use, which this adds to.
 */
function blockLabel(block, { top, bottom, isNew }, { x, width, limit }, taken) {
  const [y, isWide] = [(top + bottom) / 2 + 4, width >= 60];
  if (bottom - top < 9 || !(isWide || (isNew && block.module > 0))) return [];
  if (isWide) {
    const names = block.module === 0 ? [blockName(block)] : block.names.slice(0, Math.max(1, Math.floor((bottom - top - 4) / 14)));
    const spans = names.map((name, line) => {
      const style = { "font-size": line === 0 ? Math.min(12, bottom - top) : 10.5, "font-weight": line === 0 && block.module > 0 ? 600 : 400 };
      return make("svg:tspan", { x: x + width / 2, y: y + 14 * (line - (names.length - 1) / 2), ...style }, shorten(brief(name), Math.floor(width / 7.4)));
    });
    return [make("svg:text", { class: "label" }, ...spans)];
  }
  const text = shorten(brief(block.names[0]), 16);
  const left = Math.min(x + 2, limit - 7 * text.length);
  const box = { left, right: left + 7 * text.length, top: y - 10, bottom: y + 2 };
  if (taken.some((other) => other.left < box.right && other.right > box.left && other.top < box.bottom && other.bottom > box.top)) return [];
  taken.push(box);
  return [make("svg:text", { class: "label outside", x: (box.left + box.right) / 2, y, "font-size": 11 }, text)];
}

/**
 * @param {Diagram} diagram
 * @param {((module: number) => void) | undefined} open What a click on a block does, if the columns are one map's layers.
 */
function drawAlluvial(diagram, open) {
  const [MARGIN, TITLES] = [20, 34];
  const { columns } = diagram;
  const { width, height } = byId("map").getBoundingClientRect();
  const blockWidth = Math.min(150, (0.5 * (width - 2 * MARGIN)) / (columns.length - 0.5));
  const step = (width - 2 * MARGIN - blockWidth) / (columns.length - 1);
  const [room, gap] = [height - TITLES - MARGIN / 2, blockWidth < 60 ? 2 : 5];
  const scale = Math.max(1, room - gap * Math.max(...columns.map(({ blocks }) => blocks.length - 1)));
  const colours = colourBlocks(diagram, open !== undefined);
  const placed = orderBlocks(diagram).map((order, column) => {
    /** @type {Placed[]} */
    const found = [];
    let top = TITLES;
    for (const block of order) {
      const [colour, bottom] = [colours[column][block], top + columns[column].blocks[block].flow * scale];
      found[block] = { top, bottom, colour: colour < 0 ? OTHERS_COLOUR : paletteColour(colour), isNew: !colours[column - 1]?.includes(colour) };
      top = bottom + gap;
    }
    return found;
  });
  const ribbons = diagram.ribbons.flatMap((between, column) => {
    return drawRibbons(between, placed.slice(column), [MARGIN + column * step + blockWidth, MARGIN + (column + 1) * step], scale);
  });
  /** @type {[Element[], Element[], Box[]]} */
  const [shapes, labels, taken] = [[], [], []];
  const titleOf = (/** @type {string} */ title) => (open && step > 80 ? `Layer ${title}` : title);
  const titleEvery = open ? Math.ceil((8 * Math.max(...columns.map(({ title }) => title.length)) + 8) / step) : 1;
  columns.forEach(({ title, blocks }, column) => {
    const x = MARGIN + column * step;
    if (column % titleEvery === 0) labels.push(make("svg:text", { class: "note", x: x + blockWidth / 2, y: TITLES - 10 }, open ? titleOf(title) : shorten(title, Math.floor(Math.min(step, blockWidth + 2 * MARGIN) / 7))));
    blocks.forEach((block, place) => {
      const { top, bottom, colour } = placed[column][place];
      const about = make("svg:title", {}, `${titleOf(title)}: ${blockName(block)}\n${counted(block.nodes, "node")}, ${percent(block.flow)} of the flow`);
      const shape = make("svg:rect", { class: "block", x, y: top, width: blockWidth, height: bottom - top, fill: colour }, about);
      if (open && block.module > 0) {
        shape.classList.add("opens");
        shape.addEventListener("click", () => open(block.module));
      }
      shapes.push(shape);
      if (block.doubt > 0) shapes.push(make("svg:rect", { class: "pale", x, y: bottom - block.doubt * scale, width: blockWidth, height: block.doubt * scale }));
      labels.push(...blockLabel(block, placed[column][place], { x, width: blockWidth, limit: width }, taken));
    });
  });
  byId("map").replaceChildren(...ribbons, ...shapes, ...labels);
}
