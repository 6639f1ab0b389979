// Places the labels on the discs that stand for modules and nodes.
/* global NOTE_ROW, claim, count, counted, make, widthOf */
/* exported label */

/** @typedef {{ path: string, size: number }} Numbers The path of a module, such as `2:1`, and its number of nodes. */

/** @typedef {{ width: number, height: number, taken: Box[], shorten: (text: string, most: number) => string }} Frame The room for labels, the boxes that are occupied in it, and how its names are shortened. */

/** Splits a name into two lines whose lengths are as equal as its words allow. @param {string} name */
function halved(name) {
  const breaks = [...name.matchAll(/[ _-]|[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}]/gu)].map((found) => found.index + found[0].length);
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
 * @param {Disc} disc @param {string[]} names @param {Numbers | undefined} numbers @param {Frame} frame
 */
function inside(disc, names, numbers, frame) {
  const largest = Math.min(disc.r / (numbers ? 2.6 : 2.2), 11 + disc.r / 11, 24);
  /** @param {string[]} lines */
  const sizeOf = (lines) => Math.min(largest, (1.7 * disc.r) / Math.max(...lines.map((line) => widthOf(line, true))));
  const [whole, halves] = [[frame.shorten(names[0], 11)], halved(frame.shorten(names[0], 20))];
  const losesLess = whole[0] !== names[0] && sizeOf(halves) >= 9;
  const main = losesLess || sizeOf(halves) > 1.25 * sizeOf(whole) ? halves : whole;
  const size = sizeOf(main);
  const spareLines = Math.floor((1.5 * disc.r) / (1.15 * size)) - main.length - (numbers ? 2 : 0);
  if (size < 9 || spareLines < 0) return undefined;
  /** @param {string} text */
  const minor = (text) => ({ text, size: Math.max(9, 0.8 * size), isMain: false });
  const others = names.slice(1).map(minor).filter((line) => line.size * widthOf(line.text) < 1.5 * disc.r);
  const lines = [...main.map((text) => ({ text, size, isMain: true })), ...others.slice(0, spareLines)];
  if (!numbers) return centred(disc, lines, "label");
  const [sizeText, small] = [counted(numbers.size, "node"), Math.max(8.5, 0.65 * size)];
  const sizeLine = { text: small * widthOf(sizeText) < 1.4 * disc.r ? sizeText : `(${count(numbers.size)})`, size: small, isMain: false };
  return centred(disc, [{ text: `${numbers.path}.`, size, isMain: false }, ...lines, sizeLine], "label");
}

/** @param {Disc} disc @param {string} name @param {Frame} frame @param {Numbers} [numbers] */
function beside(disc, name, frame, numbers) {
  const radius = Math.max(disc.r, 9);
  for (const most of [18, 11, 7]) {
    const text = numbers ? `${numbers.path}. ${frame.shorten(name, most)} (${count(numbers.size)})` : frame.shorten(name, most);
    const half = (11 * widthOf(text)) / 2 + 2;
    const places = [[0, radius + 2], [0, -radius - 15], [radius + half + 2, -6], [-radius - half - 2, -6], [half, radius + 2], [-half, radius + 2], [half, -radius - 15], [-half, -radius - 15]];
    for (const [dx, dy] of places) {
      const box = { left: disc.x + dx - half, right: disc.x + dx + half, top: disc.y + dy, bottom: disc.y + dy + 13 };
      const isInside = box.left > 0 && box.right < frame.width && box.top > NOTE_ROW && box.bottom < frame.height;
      if (isInside && claim(box, frame.taken)) return make("svg:text", { class: "label outside", x: disc.x + dx, y: box.top + 10, "font-size": 11 }, text);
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
 * @param {Frame} frame The new label's box is added to the taken ones.
 */
function label(disc, names, numbers, frame) {
  const across = () => [...(numbers ? [`${numbers.path}.`] : []), frame.shorten(names[0], Math.max(3, (2.4 * disc.r) / 9))].map((text) => ({ text, size: 9, isMain: false }));
  return inside(disc, names, numbers, frame) ?? beside(disc, names[0], frame, numbers) ?? centred(disc, across(), "label");
}
