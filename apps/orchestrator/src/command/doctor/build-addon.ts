import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";
import { FarfieldError } from "@farfield/core";

/** Compiles the addon. A process tries to load it only once, so nothing may have imported `simd` yet. */
export async function buildAddon(): Promise<void> {
  const script = join(createRequire(import.meta.url).resolve("@farfield/simd"), "..", "..", "build.js");
  spawnSync(process.execPath, [script], { stdio: ["ignore", 2, 2] });
  const problem = (await import("@farfield/simd")).addonProblem();
  if (problem !== undefined)
    throw new FarfieldError("WRITE_FAILED", `the addon is still unusable: ${problem}`);
}
