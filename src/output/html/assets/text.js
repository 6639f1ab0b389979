// Measures texts, and shortens them so that they fit and still differ.
/* exported brief, distinctNumbers, shortener */

/** The picture uses fonts that drawing programs have too, so that a saved figure keeps its layout. */
const FONT = "Helvetica, Arial, sans-serif";
const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/** The width of a text, as a multiple of the size of its font. @param {string} text */
function widthOf(text, isBold = false) {
  ruler.font = `${isBold ? 600 : 400} 100px ${FONT}`;
  return ruler.measureText(text).width / 100;
}

/** Cuts a name such as "Denver, CO: Denver International" down to its first part. @param {string} name */
const brief = (name) => (name.length > 18 ? name.split(": ")[0] : name);

/** Shortens a text to a width. @param {string} text @param {number} most @param {number} head The fraction of the letters that come from its start. */
function shorten(text, most, head = 1) {
  if (widthOf(text) <= most) return text;
  const letters = [...text];
  /** @param {number} count */
  function cut(count) {
    const first = Math.ceil(head * count);
    return `${letters.slice(0, first).join("").trimEnd()}…${letters.slice(letters.length - count + first).join("").trimStart()}`;
  }
  let count = 1;
  while (count + 1 < letters.length && widthOf(cut(count + 1)) <= most) count++;
  return cut(count);
}

/** The length of the whole words at the start of all these texts, which leaves something of each. @param {string[]} texts */
function sharedStart(texts) {
  let length = 0;
  while (texts.length > 1 && texts.every((text) => length + 1 < text.length && text[length] === texts[0][length])) length++;
  const shared = texts[0]?.slice(0, length) ?? "";
  return shared.replace(/[\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Greek}\p{N}]+$|[\uD800-\uDBFF]$/u, "").length;
}

/**
 * Returns a function that shortens any of these texts to a width. They all lose as much of what they start with as the
 * longest needs to. A text that is still too long is cut in the first way that leaves it different from the others.
 * @param {string[]} texts
 * @returns {(text: string, most: number) => string}
 */
function shortener(texts) {
  const all = [...new Set(texts)];
  const common = sharedStart(all);
  const starts = [0, ...[...(all[0] ?? "").slice(0, common).matchAll(/[^\p{L}\p{N}]+/gu)].map((gap) => gap.index + gap[0].length)];
  const from = (/** @type {string} */ text, /** @type {number} */ start) => (start > 2 ? `…${text.slice(start)}` : text);
  const ownStart = (/** @type {string} */ text) => Math.max(0, ...all.map((other) => (other === text ? 0 : sharedStart([text, other]))));
  /** @param {number} most */
  function cutAll(most) {
    const start = starts.find((start) => all.every((text) => widthOf(from(text, start)) <= most)) ?? common;
    /** @type {((text: string) => string)[]} */
    const ways = [
      (text) => shorten(from(text, start), most),
      (text) => shorten(from(text, start), most, 0.5),
      (text) => shorten(from(text, ownStart(text)), most),
      (text) => shorten(text, most, 0),
    ];
    /** @type {string[][]} */
    const cuts = [];
    const cut = (/** @type {number} */ way) => (cuts[way] ??= all.map(ways[way]));
    const differs = (/** @type {number} */ way, /** @type {number} */ place) => cut(way).filter((other) => other === cut(way)[place]).length === 1;
    return (/** @type {number} */ place) => cut(Math.max(0, ways.findIndex((_, way) => differs(way, place))))[place];
  }
  /** @type {ReturnType<typeof cutAll>[]} */
  const byHalves = [];
  return (text, most) => {
    const halves = Math.max(4, Math.floor(2 * most));
    return all.includes(text) ? (byHalves[halves] ??= cutAll(halves / 2))(all.indexOf(text)) : shorten(text, most);
  };
}

/** Writes numbers with four digits, or with as many more as it takes to tell them apart. @param {number[]} values */
function distinctNumbers(values) {
  const written = (/** @type {number} */ digits) => values.map((value) => String(Number(value.toPrecision(digits))));
  let digits = 4;
  while (digits < 17 && new Set(written(digits)).size < new Set(values).size) digits++;
  return written(digits);
}
