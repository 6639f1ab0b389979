// The page, opened from disk in a headless Chromium.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { file, inShell, planted, project, rowsOf } from "./command.js";

const ADDRESS = pathToFileURL(join(project, "web/dist/infomap.html")).href;
let browser;

before(async () => {
  const executablePath = execFileSync("which", ["chromium"]).toString().trim();
  // With only 128 MiB for the program, a network that is too large is quick to make.
  browser = await chromium.launch({ executablePath, args: ["--disable-quic", "--js-flags=--wasm-max-mem-pages=2048"] });
});
after(() => browser?.close());

/** The page must stay quiet and offline. */
async function visit(check, width = 1280) {
  const page = await browser.newPage({ viewport: { width, height: 800 }, offline: true });
  const faults = [];
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.url() === ADDRESS || request.url().startsWith("blob:") || faults.push(request.url()));
  await page.goto(ADDRESS);
  await check(page);
  assert.deepEqual(faults, []);
  await page.close();
}

async function drop(page, selector, ...files) {
  const sent = files.map(({ name, data }) => [name, Buffer.from(data).toString("base64")]);
  const dataTransfer = await page.evaluateHandle((sent) => {
    const transfer = new DataTransfer();
    for (const [name, text] of sent) transfer.items.add(new File([Uint8Array.fromBase64(text)], name));
    return transfer;
  }, sent);
  await page.dispatchEvent(selector, "drop", { dataTransfer });
}

const status = (page, text) => page.locator("#status", { hasText: text }).waitFor();
const mapOf = (page) => page.frameLocator("#frame iframe");

async function findModules(page) {
  await page.click("#run");
  await status(page, "The map is ready");
  await mapOf(page).locator("#map .disc, #map .block").first().waitFor();
}

async function download(page, start) {
  const [saved] = await Promise.all([page.waitForEvent("download"), start()]);
  return { name: saved.suggestedFilename(), text: readFileSync(await saved.path(), "utf8") };
}

/** Every table and tree that the page offers must be the one that its command line writes. */
async function assertSameAsCommand(page, files) {
  const theirs = inShell(await page.textContent("#command"), files).files;
  assert.deepEqual((await page.locator("#downloads a").allTextContents()).sort(), Object.keys(theirs).sort());
  for (const wanted of Object.keys(theirs).filter((name) => !name.endsWith(".html"))) {
    const { name, text } = await download(page, () => page.getByRole("link", { name: wanted, exact: true }).click());
    assert.deepEqual([name, rowsOf(text)], [wanted, rowsOf(theirs[wanted])]);
  }
}

test("a dropped network and node table lead to the map, its figure and the files of the command", () =>
  visit(async (page) => {
    const files = ["ferries", "harbours"].map((name) => file(`examples/tutorial/${name}.csv`));
    await drop(page, "h1", files[0]);
    await status(page, "The network is ready");
    assert.match(await page.textContent("#reading-lines"), /ferries\.csv.*Read as.*→.*with weight/);
    await drop(page, "#nodes-zone", files[1]);
    assert.ok(await page.isHidden("#option-minModuleSize"));
    await page.click("#more > summary");
    await page.fill("#option-minModuleSize", "3");
    await page.getByLabel("--num-trials").fill("4");
    await findModules(page);
    assert.match(await page.textContent("#summary"), /from 4 trials/);
    assert.match(await page.textContent("#command"), /^infomap ferries\.csv out\/ --node-table=harbours\.csv --min-module-size=3 --num-trials=4 /);
    await assertSameAsCommand(page, files);
    await mapOf(page).locator("#map .disc").first().click();
    await mapOf(page).locator("#up:enabled").waitFor();
    assert.match((await download(page, () => mapOf(page).locator("#save").click())).text, /^<svg/);
  }));

test("a table that needs a choice shows its columns, which get their roles by keyboard at a width of 400", () =>
  visit(async (page) => {
    const visits = file("examples/tutorial/visits.csv");
    const tabTo = async (id) => {
      for (let presses = 0; (await page.evaluate(() => document.activeElement.id)) !== id; presses++) {
        assert.ok(presses < 80, `the keyboard does not reach ${id}`);
        await page.keyboard.press("Tab");
      }
    };
    const chooser = page.waitForEvent("filechooser");
    await tabTo("network");
    await page.keyboard.press("Enter");
    await (await chooser).setFiles(join(project, "examples/tutorial/visits.csv"));
    await status(page, "has stopped");
    assert.deepEqual(await page.locator("#columns label").allTextContents(), ["when", "visitor", "room"]);
    for (const [place, role] of ["time", "path", "node"].entries()) {
      await tabTo(`column-${place + 1}`);
      await page.keyboard.type(role);
    }
    await status(page, "The network is ready");
    await tabTo("run");
    await page.keyboard.press("Enter");
    await status(page, "The map is ready");
    assert.equal(await page.evaluate(() => document.activeElement.id), "result-heading");
    await page.click("#more > summary");
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 400);
    await assertSameAsCommand(page, [visits]);
  }, 400));

test("an error leads to the option that settles it", () =>
  visit(async (page) => {
    await drop(page, "h1", file("tests/data/binary/sheets.xlsx"));
    await page.getByRole("button", { name: "Go to --sheet" }).click();
    await page.keyboard.type("2");
    await page.keyboard.press("Enter");
    await status(page, "The map is ready");
    assert.match(await page.textContent("#reading-lines"), /sheet "/);
  }));

test("every example gives a map, and leaves no option behind", () =>
  visit(async (page) => {
    const examples = await page.locator("#examples button").all();
    assert.equal(examples.length, 5);
    for (const example of examples) {
      await example.click();
      await findModules(page);
      assert.deepEqual(await page.locator("#warnings li").allTextContents(), []);
    }
    await drop(page, "h1", file("examples/fig3a.net"));
    assert.ok(await page.isHidden("#result"));
    await findModules(page);
    assert.equal(await page.textContent("#command"), "infomap fig3a.net out/ --output='tree,clu,modules,nodes,html'");
  }));

test("names stay text", () =>
  visit(async (page) => {
    const markup = "<img src=x onerror=alert(1)></script>";
    await drop(page, "h1", { name: "<img src=y>.csv", data: `from,to,${markup},<i>\n${markup},b,1,2\nb,c,3,4\n` });
    await page.getByLabel(markup).selectOption("weight");
    await findModules(page);
    assert.ok((await page.textContent("#reading-lines")).includes(markup) && (await page.textContent("#command")).includes(markup));
    assert.equal((await page.locator("img, i").count()) + (await mapOf(page).locator("img").count()), 0);
  }));

test("a run shows its progress and can be cancelled, and the page goes on", () =>
  visit(async (page) => {
    await drop(page, "h1", { name: "large.txt", data: planted(20_000) });
    await page.fill("#option-numTrials", "1000000");
    await page.click("#run");
    await status(page, "after trial");
    await page.keyboard.press("Enter");
    await status(page, "cancelled");
    assert.ok(await page.isHidden("#result"));
    await page.fill("#option-numTrials", "");
    await findModules(page);
  }));

test("what the page cannot take leads to the command, and the page goes on", () =>
  visit(async (page) => {
    const problem = (text) => page.locator("#problem", { hasText: text }).waitFor();
    await drop(page, "h1", { name: "huge.net", data: "*Vertices 9000000\n*Edges\n1 2\n" });
    await problem(/too large for the memory.*installed infomap command/);
    await drop(page, "h1", file("examples/fig3a.net"), file("examples/fig3b.net"));
    await problem(/one file at a time/);
    await drop(page, "h1", file("tests/data/binary/links_zstd.parquet"));
    await findModules(page);
  }));

test("the package also loads in a page of one's own", async () => {
  const page = await browser.newPage();
  await page.route("**/*", (route) => route.fulfill({ path: join(project, "web/dist/package", new URL(route.request().url()).pathname) }));
  await page.goto("http://localhost/package.json");
  const names = await page.evaluate(async () => (await (await import("/index.js")).run([["a", "b"]])).rows.map(({ name }) => name));
  assert.deepEqual(names, ["a", "b"]);
});
