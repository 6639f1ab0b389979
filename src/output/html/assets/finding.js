// Finds nodes by their names or their ids.
/* global byId, count, make, percent, row */
/* exported finder, listMatches, search */

/** @typedef {[id: string, name: string, flow: number, ...unknown[]]} Findable */
/** @typedef {{ matches: number[], chosen: number | undefined }} Found The places of the best matches, and of the one to select. */

const search = /** @type {HTMLInputElement} */ (byId("search"));
const MOST_MATCHES = 30;

/** A text without its case and its accents. @param {string} text */
const folded = (text) => text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").toLowerCase();

/**
 * Returns a function that searches these nodes. Exact matches come first, and the rest are sorted by flow.
 * @param {Findable[]} all
 * @param {number} missing The number of nodes that the page leaves out. The wanted one may be among them, so only an exact match is then chosen.
 * @returns {(query: string) => Found}
 */
function finder(all, missing) {
  /** @type {{ names: string[], order: number[] } | undefined} */
  let index;
  return (query) => {
    if (query === "") return { matches: [], chosen: undefined };
    const { names, order } = (index ??= { names: all.map(([, name]) => folded(name)), order: [...all.keys()].sort((a, b) => all[b][2] - all[a][2]) });
    const wanted = folded(query);
    /** @type {number[][]} */
    const [same, alike, numbered, partly] = [[], [], [], []];
    for (const place of order) {
      if (names[place] === wanted) (all[place][1] === query ? same : alike).push(place);
      else if (all[place][0] === query) numbered.push(place);
      else if (partly.length < MOST_MATCHES && names[place].includes(wanted)) partly.push(place);
    }
    const exact = [...same, ...alike, ...numbered];
    return { matches: [...exact, ...partly].slice(0, MOST_MATCHES), chosen: exact[0] ?? (missing > 0 ? undefined : partly[0]) };
  };
}

/** @param {Findable[]} all @param {Found} found @param {number} missing @param {(place: number) => void} pick */
function listMatches(all, { matches, chosen }, missing, pick) {
  const rows = matches.filter((place) => place !== chosen).map((place) => row(all[place][1], percent(all[place][2]), () => pick(place)));
  const failure = chosen !== undefined ? "" : missing > 0 ? "No node on this page has exactly that name or id." : matches.length === 0 ? "No node matches." : "";
  const note = make("p", {}, `${failure} ${missing > 0 ? `The ${count(missing)} smallest nodes are left out of this page.` : ""}`.trim());
  return rows.length > 0 ? [note, make("h2", {}, "Other matches"), ...rows] : [note];
}
