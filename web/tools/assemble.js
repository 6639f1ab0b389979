// Completes the package in dist/package, and joins the page and all that it needs into the one file dist/infomap.html.
//
// usage: node tools/assemble.js BINDINGS_DIR
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

/** @param {string} file */
const read = (file) => readFileSync(file, "utf8");
/** @param {string} key */
const stated = (key) => read("../Cargo.toml").match(new RegExp(`^${key} = "(.*)"`, "m"))?.[1] ?? "";
/** @param {string} entry */
const bundled = (entry) => buildSync({ entryPoints: [entry], bundle: true, write: false, target: "es2022", loader: { ".csv": "text", ".net": "text" } }).outputFiles[0].text;

const compiled = readFileSync(`${process.argv[2]}/infomap_bg.wasm`);
const manifest = {
  name: "infomap-rs",
  version: stated("version"),
  description: stated("description"),
  license: stated("license"),
  type: "module",
  exports: { types: "./index.d.ts", default: "./index.js" },
  engines: { node: ">=20.16" },
};
writeFileSync("dist/package/package.json", `${JSON.stringify(manifest, null, 2)}\n`);
writeFileSync("dist/package/infomap.wasm", compiled);
copyFileSync("../LICENSE", "dist/package/LICENSE");
copyFileSync("../docs/web.md", "dist/package/README.md");

/** @type {Record<string, string>} */
const parts = {
  version: manifest.version,
  style: read("page/page.css"),
  compiled: gzipSync(compiled, { level: 9 }).toString("base64"),
  worker: bundled("page/worker.ts"),
  script: bundled("page/main.ts"),
};
writeFileSync("dist/infomap.html", read("page/page.html").replace(/\/\* (\w+) \*\//g, (_, name) => parts[name]));
