// Runs the command, whose results the package and the page must equal. INFOMAP names its binary.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";

export const project = fileURLToPath(new URL("../..", import.meta.url));
export const scratch = mkdtempSync(join(tmpdir(), "infomap-web-"));
after(() => rmSync(scratch, { recursive: true }));

export const file = (path) => ({ name: path.split("/").at(-1), data: readFileSync(join(project, path)) });
export const rowsOf = (text) => text.split("\n").filter((line) => !line.startsWith("#"));

/** Runs a command line in a shell beside these files, and returns what it printed and the text of each file that it wrote. */
export function inShell(line, files) {
  const cwd = mkdtempSync(join(scratch, "run-"));
  files.forEach(({ name, data }) => writeFileSync(join(cwd, name), data));
  const env = { ...process.env, INFOMAP: process.env.INFOMAP ?? join(project, "target/release/infomap") };
  const summary = execFileSync("sh", ["-c", `infomap() { "$INFOMAP" "$@"; }; ${line}`], { cwd, env, encoding: "utf8", stdio: "pipe" });
  return { summary, files: Object.fromEntries(readdirSync(join(cwd, "out")).map((name) => [name, readFileSync(join(cwd, "out", name), "utf8")])) };
}

/** A list of links in groups of 50 nodes, with one link in ten between groups. */
export function planted(nodes) {
  let state = 1;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const link = (_, index) => {
    const source = index % nodes;
    return `${source} ${index % 10 === below(10) ? below(nodes) : source - (source % 50) + below(50)}\n`;
  };
  return Array.from({ length: 6 * nodes }, link).join("");
}
