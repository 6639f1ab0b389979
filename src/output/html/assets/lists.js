// The lists beside a map: its figures, the children and the neighbours of a module, and the modules of a node.
/* global RARE_VALUE, byId, choose, colourOf, coreFraction, cores, count, counted, flowsOf, go, introduce, make, modules, nodes, paintOf, percent, renamable, render, row, run, showFacts, striped, titleOf, wholeTitleOf */
/* exported listChildren, listMemberships, showSummary */

const MOST_ROWS = 200;

/** @param {number} module @param {number} fraction @param {string} fill */
const moduleRow = (module, fraction, fill, bar = fraction) => row(titleOf(module), percent(fraction), () => go({ module }), { bar, fill, tip: wholeTitleOf(module) });

/** While an attribute gives the colours their meaning, the bar of a module must not have the module's own. @param {number} module @param {Colouring | undefined} colouring */
const fillOf = (module, colouring) => (colouring ? RARE_VALUE : colourOf(module));

/** @param {number} current @param {Child[]} children @param {Colouring | undefined} colouring */
function listChildren(current, children, colouring) {
  const drawn = children.slice(0, modules[current].drawnCount);
  const rows = children.slice(0, MOST_ROWS).map((child) => {
    const fill = colouring ? striped(paintOf(colouring, child, drawn).slices) : child.colour;
    const name = child.module === undefined ? nodes[child.node ?? 0][1] : titleOf(child.module);
    const entry = row(name, percent(child.flow), () => choose(child), { bar: child.flow / (children[0].flow || 1), fill, tip: introduce(child) });
    return child.module === undefined ? entry : renamable(entry, child.module, render);
  });
  const unlisted = modules[current].childCount - rows.length;
  const list = make("section", { id: "children" }, make("h2", {}, "Fraction of all flow"), ...rows, make("p", {}, unlisted > 0 ? `${count(unlisted)} smaller ones are left out.` : ""));
  return current === 0 ? [list] : [renamable(make("h2", {}, wholeTitleOf(current)), current, render), listNeighbours(current, colouring), list];
}

/** @param {number} module @param {Colouring | undefined} colouring */
function listNeighbours(module, colouring) {
  const { flow, strongest } = modules[module].neighbours;
  const rows = strongest.map(([other, part]) => moduleRow(other, part / flow, fillOf(other, colouring), part / strongest[0][1]));
  const rest = 1 - strongest.reduce((sum, [, part]) => sum + part / flow, 0);
  const about = flow > 0 ? `Its links with other modules carry ${percent(flow)} of all flow.${rest > 1e-3 ? ` Of that, ${percent(rest)} is with modules that are not listed.` : ""}` : "It has no links with other modules.";
  return make("section", { id: "neighbours" }, make("h2", {}, "Most strongly linked modules"), ...rows, make("p", {}, about));
}

/** Lists every module that holds a node, on every level. Each is followed by its submodules. @param {number} node @param {Colouring | undefined} colouring */
function listMemberships(node, colouring) {
  const [id, name, total, memberships] = nodes[node];
  const flows = [...flowsOf(node)].sort((a, b) => b[1] - a[1]);
  const within = (/** @type {number} */ parent) => flows.filter(([module]) => modules[module].parent === parent);
  /** @param {number} parent @param {number} depth @returns {Element[]} */
  const rows = (parent, depth) => within(parent).flatMap(([module, flow]) => {
    const entry = moduleRow(module, total > 0 ? flow / total : 1 / memberships.length, fillOf(module, colouring));
    if (depth > 0) entry.classList.add("nested");
    entry.setAttribute("style", `padding-left:${4 + 12 * Math.min(depth, 8)}px`);
    return [entry, ...rows(module, depth + 1)];
  });
  const unlisted = 1 - within(0).reduce((sum, [, flow]) => sum + flow, 0) / total;
  return [
    make("h2", {}, name),
    make("p", {}, `Node ${id}, ${percent(total)} of all flow${flows.length > 0 ? `, in ${counted(within(0).length, "top module")}. Its fraction in each:` : "."}`),
    ...rows(0, 0),
    make("p", {}, unlisted > 1e-4 && run.levels > 1 ? `${percent(unlisted)} is in small modules that are left out.` : ""),
  ];
}

function showSummary() {
  const statistics = run.statistics;
  const states = run.higherOrder ? ` / ${count(statistics.states)}` : "";
  const facts = [
    [run.higherOrder ? "Nodes / states" : "Nodes", `${count(statistics.physical_nodes)}${states}`],
    ["Links", `${count(statistics.links)}, ${run.flowModel}`],
    ["Levels / top modules", `${run.levels} / ${count(modules[0].childCount)}`],
    [run.addedOverlap ? "Codelength, without overlap" : "Codelength", `${run.codelength} bits`],
    ["Saved from one level", `${(100 * Number(run.savings)).toFixed(1)}% of ${run.oneLevelCodelength}`],
    ["Entropy rate, H", `${statistics.entropy_rate.toFixed(2)} bits`],
    ["Mean depth, D", statistics.mean_depth.toFixed(2)],
    ["Effective modules, P", statistics.module_perplexity.toFixed(2)],
    ["Modules per node, A", statistics.module_assignments.toFixed(2)],
  ];
  if (cores) facts.push([`In cores, at ${percent(cores.confidence)}`, `${percent(coreFraction(0))}, by ${counted(cores.replicates, "replicate")}`]);
  showFacts(run.title, facts);
  byId("verdict").hidden = !run.validation;
  if (run.validation) byId("verdict").textContent = `${run.validation.verdict.replace(/^./, (/** @type {string} */ letter) => letter.toUpperCase())}.`;
}
