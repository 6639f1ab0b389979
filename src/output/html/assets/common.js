// The helpers that every page uses. Node names are only ever inserted as text, so they cannot inject markup.
"use strict";
/* exported brief, claim, counted, paletteColour, percent, readData, shorten, showFacts, showTable */

const HUES = [207, 27, 145, 353, 268, 47, 180, 320, 95, 232, 12, 165];

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
const readData = (id) => JSON.parse(byId(id).textContent ?? "");

/**
 * @param {string} tag The element's name, with `svg:` before it for an SVG element.
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function make(tag, attributes = {}, ...children) {
  const drawn = tag.startsWith("svg:");
  const element = drawn ? document.createElementNS(byId("map").namespaceURI, tag.slice(4)) : document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, String(value)));
  element.append(...children);
  return element;
}

/** @param {number} fraction */
const percent = (fraction) => `${fraction > 0 && fraction < 1e-4 ? "<0.01" : Number((100 * fraction).toPrecision(3))}%`;
/** @param {number} number */
const count = (number) => number.toLocaleString("en-US");
/** @param {number} number @param {string} noun */
const counted = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
/** @param {string} text @param {number} most */
const shorten = (text, most) => (text.length > most ? `${[...text].slice(0, Math.max(1, most - 1)).join("").trimEnd()}…` : text);
/** Cuts a name such as "Denver, CO: Denver International" down to its first part. @param {string} name */
const brief = (name) => (name.length > 18 ? name.split(": ")[0] : name);

/** @typedef {{ left: number, right: number, top: number, bottom: number }} Box */

/** Adds a label's box to the taken boxes, unless it overlaps one of them. @param {Box} box @param {Box[]} taken */
function claim(box, taken) {
  const isFree = taken.every((other) => other.left > box.right || other.right < box.left || other.top > box.bottom || other.bottom < box.top);
  if (isFree) taken.push(box);
  return isFree;
}

/** Returns a colour of the palette. Colours after the first twelve are paler. @param {number} place @param {number} turn An angle to add to the hue. */
function paletteColour(place, turn = 0) {
  const GOLDEN_ANGLE = 137.5;
  if (place < HUES.length) return `hsl(${HUES[place] + turn} 62% 74%)`;
  return `hsl(${((place * GOLDEN_ANGLE) % 360) + turn} 40% ${place % 2 === 0 ? 81 : 73}%)`;
}

/** @param {string} title @param {string[][]} facts Pairs of a name and a value. */
function showFacts(title, facts) {
  document.title = `${title} · Infomap`;
  byId("title").textContent = title;
  byId("summary").append(...facts.flatMap(([name, value]) => [make("dt", {}, name), make("dd", {}, value)]));
}

/** @param {string[]} headings @param {string[][]} rows */
function showTable(headings, rows) {
  /** @param {string} tag @param {string[]} cells */
  const row = (tag, cells) => make("tr", {}, ...cells.map((cell) => make(tag, {}, cell)));
  byId("panel").append(make("table", {}, row("th", headings), ...rows.map((cells) => row("td", cells))));
}

/** Saves the picture with its styles as attributes, which every drawing program reads. */
function saveSvg() {
  const STYLES = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-linecap", "stroke-linejoin", "stroke-dasharray", "opacity", "font-size", "font-style", "font-weight", "text-anchor", "paint-order"];
  const canvas = byId("map");
  const copy = /** @type {Element} */ (canvas.cloneNode(true));
  const originals = canvas.querySelectorAll("*");
  copy.querySelectorAll("*").forEach((element, place) => {
    const style = getComputedStyle(originals[place]);
    for (const name of element.tagName === "title" ? [] : STYLES) element.setAttribute(name, style.getPropertyValue(name));
    element.removeAttribute("class");
  });
  const { width, height } = canvas.getBoundingClientRect();
  const frame = { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": "Helvetica, Arial, sans-serif" };
  const picture = make("svg:svg", frame, make("svg:rect", { width, height, fill: "#fff" }), ...Array.from(copy.children));
  // XML cannot hold most control characters, which a name may have.
  const text = new XMLSerializer().serializeToString(picture).replace(/[^\t\n -\uFFFD]/g, "\uFFFD");
  const link = /** @type {HTMLElement} */ (make("a", { href: URL.createObjectURL(new Blob([text], { type: "image/svg+xml" })), download: `${byId("title").textContent}.svg` }));
  link.click();
}

byId("save").addEventListener("click", saveSvg);
