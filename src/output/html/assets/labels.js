// Places the labels on the discs that stand for modules and nodes.
/* global claim, make, shorten */
/* exported label */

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

/** Labels the inside of a disc with the first name, on one or two lines, and with as many other names as fit. @param {Disc} disc @param {string[]} names */
function inside(disc, names) {
  const largest = Math.min(disc.r / 2.2, 11 + disc.r / 11, 24);
  /** @param {string[]} lines */
  const sizeOf = (lines) => Math.min(largest, (1.8 * disc.r) / (LETTER * Math.max(...lines.map((line) => line.length))));
  const [whole, halves] = [[shorten(names[0], 18)], halved(shorten(names[0], 30))];
  const main = sizeOf(halves) > 1.25 * sizeOf(whole) ? halves : whole;
  const size = sizeOf(main);
  if (size < 9) return undefined;
  const [small, room] = [Math.max(9.5, 0.8 * size), disc.r > 3.2 * size ? 3 : disc.r > 2.4 * size ? 2 : 1];
  const others = names.slice(1).filter((name) => LETTER * small * name.length < 1.8 * disc.r).slice(0, Math.max(0, room - main.length));
  return centred(disc, [...main.map((text) => ({ text, size, isMain: true })), ...others.map((text) => ({ text, size: small, isMain: false }))], "label");
}

/** @param {Disc} disc @param {string} name @param {Box[]} taken */
function beside(disc, name, taken) {
  const text = shorten(name, 20);
  const half = (LETTER * 11 * text.length) / 2;
  const places = [[0, disc.r + 2], [0, -disc.r - 15], [disc.r + half + 2, -6], [-disc.r - half - 2, -6]];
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
 * @param {Box[]} taken The boxes that are already occupied. The new label's box is added to them.
 */
function label(disc, names, taken) {
  const letters = Math.max(4, Math.floor((2.4 * disc.r) / (LETTER * 9)));
  const across = halved(names[0]).map((line) => ({ text: shorten(line, letters), size: 9, isMain: false }));
  return inside(disc, names) ?? beside(disc, names[0], taken) ?? centred(disc, across, "label");
}
