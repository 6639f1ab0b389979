// Saves the picture as an SVG file, together with a heading and its caption.
/* global FONT, byId, make, pictureSize, shorten, widthOf */
/* exported saveSvg */

const SAVED_MARGIN = 16;
/** These styles are saved as attributes, which every drawing program reads. Each is left out if it is the parent's. */
const SAVED_STYLES = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-linecap", "stroke-linejoin", "stroke-dasharray", "font-size", "font-style", "font-weight", "text-anchor", "paint-order"];

/** Divides a text into lines of a width. @param {string} text @param {number} most */
function wrapped(text, most) {
  const lines = [];
  for (const word of text.split(" ")) {
    if (lines.length > 0 && widthOf(`${lines.at(-1)} ${word}`) <= most) lines[lines.length - 1] += ` ${word}`;
    else lines.push(shorten(word, most));
  }
  return lines;
}

/** Copies the picture without what only the page needs. */
function copyOfPicture() {
  const canvas = byId("map");
  const copy = /** @type {Element} */ (canvas.cloneNode(true));
  const originals = canvas.querySelectorAll("*");
  copy.querySelectorAll("*").forEach((element, place) => {
    const original = originals[place];
    const [own, inherited] = [getComputedStyle(original), original.parentElement === canvas ? undefined : getComputedStyle(original.parentElement ?? canvas)];
    for (const name of element.tagName === "title" ? [] : SAVED_STYLES) {
      if (own.getPropertyValue(name) === inherited?.getPropertyValue(name)) element.removeAttribute(name);
      else element.setAttribute(name, own.getPropertyValue(name));
    }
    if (own.opacity !== "1") element.setAttribute("opacity", own.opacity);
    if (element.classList.contains("pointer")) element.remove();
    for (const name of ["class", "tabindex", "role"]) element.removeAttribute(name);
  });
  return Array.from(copy.children);
}

/** @param {string} view What the picture shows, in a few words. */
function saveSvg(view) {
  const [HEADING, LINE] = [36, 16];
  const { width, height } = pictureSize();
  const title = `${byId("title").textContent}, ${view}`;
  const lines = wrapped(byId("caption").textContent ?? "", (width - 2 * SAVED_MARGIN) / 12.5);
  const whole = HEADING + height + LINE * (lines.length + 1);
  const picture = make(
    "svg:svg",
    { width, height: whole, viewBox: `0 0 ${width} ${whole}`, "font-family": FONT },
    make("svg:title", {}, title),
    make("svg:rect", { width, height: whole, fill: "#fff" }),
    make("svg:text", { x: SAVED_MARGIN, y: 24, fill: "#1f2933", "font-size": 15, "font-weight": 600 }, shorten(title, (width - 2 * SAVED_MARGIN) / 16.5, 0.5)),
    make("svg:g", { transform: `translate(0 ${HEADING})` }, ...copyOfPicture()),
    ...lines.map((line, index) => make("svg:text", { x: SAVED_MARGIN, y: HEADING + height + LINE * (index + 1), fill: "#52606d", "font-size": 12 }, line)),
  );
  // XML cannot hold most control characters, which a name may have.
  const text = new XMLSerializer().serializeToString(picture).replace(/[^\t\n -\uFFFD]/g, "\uFFFD");
  const name = [byId("title").textContent ?? "", view].map((part) => [...part].slice(0, 60).join("")).join("_").replace(/[^\p{L}\p{N}_]+/gu, "-");
  const link = /** @type {HTMLElement} */ (make("a", { href: URL.createObjectURL(new Blob([text], { type: "image/svg+xml" })), download: `${name}.svg` }));
  link.click();
}
