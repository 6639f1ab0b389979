// Makes pages with the command, and opens them in a headless browser.
//
// INFOMAP names the binary. BROWSER is chromium, which is the default, or firefox-esr, and must be on the PATH.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium, firefox } from "playwright-core";

const project = fileURLToPath(new URL("../..", import.meta.url));
const infomap = process.env.INFOMAP ?? join(project, "target/release/infomap");
export const folder = mkdtempSync(join(tmpdir(), "infomap-page-"));
export const isFirefox = process.env.BROWSER?.startsWith("firefox") ?? false;
let browser;

before(async () => {
  const executablePath = execFileSync("which", [process.env.BROWSER ?? "chromium"]).toString().trim();
  // Firefox must load a page again when it goes back to it, or Playwright waits for ever.
  const firefoxUserPrefs = { "browser.sessionhistory.max_total_viewers": 0 };
  browser = await (isFirefox ? firefox.launch({ executablePath, channel: "moz-firefox", firefoxUserPrefs }) : chromium.launch({ executablePath, args: ["--disable-quic"] }));
});
after(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

export const run = (...words) => execFileSync(infomap, words, { cwd: folder });
export const write = (name, content) => writeFileSync(join(folder, name), content);
export const example = (name) => readFileSync(join(project, "examples", name));
export const texts = (page, selector) => page.locator(selector).allTextContents();
export const attributes = (page, selector, name) => page.locator(selector).evaluateAll((all, name) => all.map((one) => one.getAttribute(name)), name);
export const range = (length, item = (index) => index) => Array.from({ length }, (_, index) => item(index));
/** The links between all pairs of these nodes, as lines with something before and after each. */
export const clique = (nodes, before = "", after = "") => nodes.flatMap((to, place) => nodes.slice(0, place).map((from) => `${before}${from},${to}${after}\n`)).join("");

/** Clusters a network and runs `check` on its page. */
export async function withPage(network, flags, check) {
  write("input", network);
  run("input", ".", "-o", "html,tree,modules", "--silent", ...flags);
  await visit("input.html", check);
}

/** The page must stay quiet and offline. */
export async function visit(file, check) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const address = pathToFileURL(join(folder, file)).href;
  const faults = [];
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.url().split("#")[0] === address || request.url() === "about:blank" || faults.push(request.url()));
  await page.goto(address);
  await check(page);
  assert.deepEqual(faults, []);
  await page.close();
}

/** Does something that changes the page's address or its size, and waits until the page has answered that event. */
export async function changing(page, action, event = "hashchange") {
  await page.evaluate((event) => void (window.answered = new Promise((done) => addEventListener(event, () => done(), { once: true }))), event);
  await action();
  await page.evaluate(() => window.answered);
}

export const follow = (page, selector) => changing(page, () => page.locator(selector).first().click());
export const choose = (page, menu, index) => changing(page, () => page.selectOption(menu, { index }));
export const resize = (page, width) => changing(page, () => page.setViewportSize({ width, height: 800 }), "resize");

/** The name and the text of the saved figure, its elements by their tags, and all its visible words. */
export async function saved(page) {
  await page.evaluate(() => {
    const create = URL.createObjectURL;
    URL.createObjectURL = (blob) => create((window.savedBlob = blob));
    HTMLAnchorElement.prototype.click = function () {
      window.savedName = this.download;
    };
  });
  await page.click("#save");
  const figure = await page.evaluate(async () => {
    const text = await window.savedBlob.text();
    const all = [...new DOMParser().parseFromString(text, "image/svg+xml").querySelectorAll("*")];
    return { name: window.savedName, text, tags: all.map(({ tagName }) => tagName), words: all.filter(({ tagName }) => tagName === "text").map(({ textContent }) => textContent).join(" ") };
  });
  assert.doesNotMatch(figure.text, /class=|var\(/);
  assert.ok(!figure.tags.includes("parsererror"));
  return figure;
}

/** The texts of the picture that reach over its edge. */
export const cutTexts = (page) =>
  page.locator("#map text").evaluateAll((all) => {
    const map = document.getElementById("map").getBoundingClientRect();
    const isCut = ({ left, right, top, bottom }) => left < map.left - 1 || right > map.right + 1 || top < map.top - 1 || bottom > map.bottom + 1;
    return all.filter((text) => isCut(text.getBoundingClientRect())).map(({ textContent }) => textContent);
  });
