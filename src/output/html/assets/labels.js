// Places the labels on the discs that stand for modules and nodes.
/* global claim, count, counted, make, shorten */
/* exported label */

/** @typedef {{ path: string, size: number }} Numbers The path of a module, such as `2:1`, and its number of nodes. */

const LETTER = 0.62;

/** Splits a name into two lines whose lengths are as equal as its words allow. @param {string} name */
function halved(name) {
  const breaks = [...name.matchAll(/[ -]/g)].map((found) => found.index + 1);
  const [at] = breaks.sort((a, b) => Math.abs(a - name.length / 2) - Math.abs(b - name.length / 2));
  return at === undefined || at === name.length ? [name] : [name.slice(0, at).trimEnd(), name.slice(at)];
}

/** @param {Disc} disc @param {{ text: string, size: number, isMain: boolean }[]} lines @param {string} kind */
function centred(disc, lines, kind) {
  const spans = lines.map(({ text, size, isMain }, line) => {
    const y = disc.y + (line - (lines.length - 1) / 2) * 1.15 * lines[0].size + 0.35 * size;
    return make("svg:tspan", { x: disc.x, y, "font-size": size, "font-weight": isMain ? 600 : 400 }, text);
  });
  return make("svg:text", { class: kind }, ...spans);
}

/**
 * Labels the inside of a disc with the first name, on one or two lines, and with as many other names as fit. A module has
 * its path above the names, and its size below them.
 * @param {Disc} disc @param {string[]} names @param {Numbers | undefined} numbers
 */
function inside(disc, names, numbers) {
  const largest = Math.min(disc.r / (numbers ? 2.6 : 2.2), 11 + disc.r / 11, 24);
  /** @param {string[]} lines */
  const sizeOf = (lines) => Math.min(largest, (1.8 * disc.r) / (LETTER * Math.max(...lines.map((line) => line.length))));
  const [whole, halves] = [[shorten(names[0], 18)], halved(shorten(names[0], 30))];
  const main = sizeOf(halves) > 1.25 * sizeOf(whole) ? halves : whole;
  const size = sizeOf(main);
  const spareLines = Math.floor((1.5 * disc.r) / (1.15 * size)) - main.length - (numbers ? 2 : 0);
  if (size < 9 || spareLines < 0) return undefined;
  /** @param {string} text */
  const minor = (text) => ({ text, size: Math.max(9, 0.8 * size), isMain: false });
  const others = names.slice(1).map(minor).filter((line) => LETTER * line.size * line.text.length < 1.6 * disc.r);
  const lines = [...main.map((text) => ({ text, size, isMain: true })), ...others.slice(0, spareLines)];
  if (!numbers) return centred(disc, lines, "label");
  const [sizeText, small] = [counted(numbers.size, "node"), Math.max(8.5, 0.65 * size)];
  const sizeLine = { text: LETTER * small * sizeText.length < 1.7 * disc.r ? sizeText : `(${count(numbers.size)})`, size: small, isMain: false };
  return centred(disc, [{ text: `${numbers.path}.`, size, isMain: false }, ...lines, sizeLine], "label");
}

/** @param {Disc} disc @param {string} name @param {Box[]} taken @param {Numbers} [numbers] */
function beside(disc, name, taken, numbers) {
  const text = numbers ? `${numbers.path}. ${shorten(name, 16)} (${count(numbers.size)})` : shorten(name, 20);
  const half = (0.9 * LETTER * 11 * text.length) / 2;
  const radius = Math.max(disc.r, 7);
  const places = [[0, radius + 2], [0, -radius - 15], [radius + half + 2, -6], [-radius - half - 2, -6], [half, radius + 2], [-half, radius + 2], [half, -radius - 15], [-half, -radius - 15]];
  for (const [dx, dy] of places) {
    const box = { left: disc.x + dx - half, right: disc.x + dx + half, top: disc.y + dy, bottom: disc.y + dy + 13 };
    if (box.left > 0 && claim(box, taken)) {
      return make("svg:text", { class: "label outside", x: disc.x + dx, y: box.top + 10, "font-size": 11 }, text);
    }
  }
  return undefined;
}

/**
 * Puts a label inside its disc if it fits, or else beside the disc. If there is no room there either, the label is
 * shortened and written across the disc.
 * @param {Disc} disc
 * @param {string[]} names
 * @param {Numbers | undefined} numbers
 * @param {Box[]} taken The boxes that are already occupied. The new label's box is added to them.
 */
function label(disc, names, numbers, taken) {
  const letters = Math.max(4, Math.floor((2.4 * disc.r) / (LETTER * 9)));
  const lines = numbers ? [`${numbers.path}.`, shorten(names[0], letters)] : halved(names[0]).map((line) => shorten(line, letters));
  const across = lines.map((text) => ({ text, size: 9, isMain: false }));
  return inside(disc, names, numbers) ?? beside(disc, names[0], taken, numbers) ?? centred(disc, across, "label");
}
