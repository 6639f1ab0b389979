// The captions of the views of a map. A saved figure has them too, so they explain all that is drawn.
/* global MOST_MARKS, aboutSmallBlocks, cores, count, counted, givenNames, modules, nodes, pathOf, percent, run */
/* exported layersCaption, mapCaption, positionsCaption */

/** Says which links are drawn, and which are not. @param {number} current @param {string} kind @param {boolean} hasHiddenChildren */
function aboutLinks(current, kind, hasHiddenChildren) {
  const { links, linkCount } = modules[current];
  const pairs = `${counted(linkCount, "link")} between them`;
  const drawn = links.length < linkCount ? `Of the ${pairs}, each ${kind}'s strongest are drawn, and ${count(linkCount - links.length)} are left out.` : linkCount > 1 ? `All ${pairs} are drawn.` : `There ${linkCount === 1 ? "is" : "are"} ${pairs}.`;
  const others = [current === 0 ? "" : "other modules", hasHiddenChildren ? `the smaller ${kind}s` : ""].filter(Boolean);
  return others.length > 0 ? `${drawn} Links to ${others.join(" and to ")} are not shown.` : drawn;
}

/** @param {SharedNode[]} shared */
function aboutOverlap(shared) {
  if (shared.length === 0) return "";
  const number = `${nodes.length < modules[0].nodeCount ? "At least " : ""}${counted(shared.length, "node")} ${shared.length === 1 ? "is" : "are"} in several of these modules`;
  return shared.length > MOST_MARKS ? `${number}; diamonds mark the ${MOST_MARKS} with the most flow outside their main one.` : `${number}.`;
}

/** @param {number} current @param {Colouring | undefined} colouring @param {boolean} areModules */
function aboutColours(current, colouring, areModules) {
  if (!colouring) return areModules && current === 0 ? "Each top module has a colour of its own." : "The colour is that of the top module.";
  if (!areModules) return "";
  return colouring.values ? "A pie shows the values of a module's nodes." : "A module is shaded by the mean of its nodes.";
}

/** @param {number} current @param {Child[]} drawn @param {SharedNode[]} shared @param {Colouring | undefined} colouring */
function mapCaption(current, drawn, shared, colouring) {
  const { leaves, childCount: total, links, flow } = modules[current];
  const kind = leaves.length > 0 ? "node" : "module";
  const fraction = drawn.reduce((sum, child) => sum + child.flow, 0) / (flow || 1);
  const shown = drawn.length < total ? `The ${drawn.length} largest of ${counted(total, kind)}, with ${percent(fraction)} of the flow here; ${count(total - drawn.length)} ${total - drawn.length === 1 ? "is" : "are"} left out` : counted(total, kind);
  const sentences = [
    `${shown}.`,
    aboutLinks(current, kind, drawn.length < total),
    aboutOverlap(shared),
    `Area and width show flow${kind === "module" ? ", and a number in brackets counts a module's nodes" : ""}.`,
    links.some(([, , , isOneWay]) => isOneWay) ? "An arrow marks flow that goes mostly one way." : "",
    kind === "module" ? `Modules are named after their ${run.labelledBy ? `most distinctive ${run.labelledBy}` : "largest nodes"}${drawn.some(({ module }) => givenNames.has(module ?? 0)) ? ", or by hand" : ""}.` : "",
    aboutColours(current, colouring, kind === "module"),
    cores ? `The pale rim is the flow outside the core, which stays together in ${percent(cores.confidence)} of ${counted(cores.replicates, "replicate")}.` : "",
  ];
  return sentences.filter(Boolean).join(" ");
}

function layersCaption() {
  const shown = run.alluvial.columns.length;
  const layers = shown < run.layers ? `${shown} of the ${count(run.layers)} layers, at even steps` : "each layer";
  return `The top modules in ${layers}. Height shows the fraction of a layer's flow, and ribbons the nodes that two blocks have in common.${aboutSmallBlocks(run.alluvial)}`;
}

/** @param {number} current @param {number} level */
function positionsCaption(current, level) {
  const unplaced = modules[0].nodeCount - run.positions.places.filter(Boolean).length;
  return [
    `Each dot is a node${current === 0 ? "" : ` of module ${pathOf(current)}`}, in the colour of its module on level ${level}, and larger the more flow it has.`,
    run.higherOrder || run.addedOverlap ? "A node in several modules has the one with most of its flow." : "",
    current === 0 ? "" : "The nodes of other modules are palest.",
    unplaced > 0 ? `The picture leaves out ${counted(unplaced, "node")} ${nodes.length < modules[0].nodeCount ? "with little flow or " : ""}without a position.` : "",
  ].filter(Boolean).join(" ");
}
