// The helpers that every page uses. Node names are only ever inserted as text, so they cannot inject markup.
"use strict";
/* global shorten */
/* exported NOTE_ROW, claim, counted, drawNote, operable, paletteColour, percent, readData, row, showFacts, table */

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
function table(headings, rows) {
  /** @param {string} tag @param {string[]} cells */
  const line = (tag, cells) => make("tr", {}, ...cells.map((cell) => make(tag, {}, cell)));
  return make("table", {}, line("th", headings), ...rows.map((cells) => line("td", cells)));
}

/** Lets a click, Enter or Space act on a part of the picture, and lets Tab reach it. @param {Element} element @param {() => void} action */
function operable(element, action) {
  element.setAttribute("tabindex", "0");
  element.setAttribute("role", "button");
  element.addEventListener("click", action);
  element.addEventListener("keydown", (event) => {
    if (!["Enter", " "].includes(/** @type {KeyboardEvent} */ (event).key)) return;
    event.preventDefault();
    action();
  });
  return element;
}

/**
 * A row of a list, with a bar below it.
 * @param {string} name @param {string} value @param {() => void} action
 * @param {{ bar?: number, fill?: string, tip?: string }} [more] `bar` is a fraction of the row's width.
 */
function row(name, value, action, { bar, fill, tip = name } = {}) {
  const button = make("button", { class: "row", type: "button", title: tip }, make("span", { class: "name" }, name), make("span", { class: "value" }, value));
  if (bar !== undefined) button.append(make("span", { class: "bar", style: `width:${100 * bar}%;background:${fill}` }));
  button.addEventListener("click", action);
  return button;
}

/** The top of a picture is kept free for a note on what is selected, so that a selection moves nothing. */
const NOTE_ROW = 24;

/** @param {string} text */
const drawNote = (text) => make("svg:text", { class: "selection", x: 16, y: 17 }, shorten(text, (pictureSize().width - 32) / 13, 0.6));

/** The width and the height of the picture. */
const pictureSize = () => byId("map").getBoundingClientRect();
