// Writes the JavaScript of the workspace in the current folder: a file for each entry point, and one for each part
// that entries share or load on demand. Node takes a millisecond to load a module, and every thread loads its own.
import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "rolldown";

/**
 * The paths that a manifest's `exports` or `imports` lead to, under any condition.
 * @param {unknown} target
 * @returns {string[]}
 */
function pathsOf(target) {
  return typeof target === "string" ? [target] : Object.values(target ?? {}).flatMap(pathsOf);
}

const { exports, imports } = JSON.parse(readFileSync("package.json", "utf8"));
const entries = pathsOf([exports, imports]).flatMap((path) => /^\.\/dist\/(.+)\.js$/.exec(path)?.[1] ?? []);

mkdirSync("dist", { recursive: true });
for (const name of readdirSync("dist", { recursive: true, encoding: "utf8" })) {
  if (name.endsWith(".js")) rmSync(join("dist", name));
}
await build({
  input: Object.fromEntries(entries.map((name) => [name, `./src/${name}.ts`])),
  external: /^[^./]/,
  platform: "neutral",
  output: { dir: "dist", format: "esm", chunkFileNames: "parts/[name].js" },
});
