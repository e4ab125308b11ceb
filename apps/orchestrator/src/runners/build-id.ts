import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { version } from "../version.js";

/** The packages whose code decides the bits of a task's outputs. */
const computing = [
  "core",
  "simd",
  "tree",
  "expansions",
  "fmm",
  "linalg",
  "factorization",
  "special",
  "quadrature",
  "boundary",
];

let build: string | undefined;

/** The version, the processor's family and a hash of the code. Only processes that agree on it work together. */
export function buildId(): string {
  if (build !== undefined) return build;
  const hash = createHash("sha256");
  for (const name of computing) {
    const root = join(createRequire(import.meta.url).resolve(`@farfield/${name}`), "..", "..");
    for (const folder of name === "simd" ? ["dist", "native"] : ["dist"]) {
      const files = readdirSync(join(root, folder), { recursive: true, encoding: "utf8" });
      for (const file of files.filter((path) => /\.(js|c|h)$/.test(path)).sort()) {
        hash.update(readFileSync(join(root, folder, file)));
      }
    }
  }
  return (build = `${version}-${process.arch}-${hash.digest("hex").slice(0, 8)}`);
}
