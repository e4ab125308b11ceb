// Compiles the addon: node build.js [--if-needed] [--sanitize] [--wide]
//   --if-needed  does nothing if the present binary is newer than its sources, and loads
//   --sanitize   builds sanitized.node, under the address and undefined-behaviour sanitizers
//   --wide       builds wide.node, whose baseline has AVX-512's eight lanes, to test that width on any processor
// It calls the compiler itself, because node-gyp would add Python, make and a download to what an install needs.
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath, URL } from "node:url";
import { promisify } from "node:util";

const require = createRequire(import.meta.url);
const here = fileURLToPath(new URL(".", import.meta.url));
const has = (flag) => process.argv.includes(flag);
const variant = has("--sanitize") ? "sanitized" : has("--wide") ? "wide" : undefined;
const binary = join(here, "build", `${variant ?? `${process.platform}-${process.arch}`}.node`);

const [compiler, ...compilerFlags] = (process.env.CC || "cc").trim().split(/\s+/);
const sanitizers = ["-O0", "-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"];
const commonFlags = [
  ...compilerFlags,
  ...["-std=gnu11", "-fPIC", "-fvisibility=hidden", "-ffp-contract=fast", "-fno-math-errno"],
  ...["-Wall", "-Wextra", "-Wno-psabi", ...(variant === "sanitized" ? sanitizers : ["-O3"])],
];

const instructionSets = [{ name: "baseline", bytes: variant === "wide" ? 64 : 16, flags: [] }];
if (process.arch === "x64") {
  instructionSets.push({ name: "avx2", bytes: 32, flags: ["-mavx2", "-mfma", "-mtune=haswell"] });
  instructionSets.push({ name: "avx512", bytes: 64, flags: ["-mavx512f", "-mavx512dq", "-mfma"] });
}
// The loops in these folders are unrolled by hand, and the compiler's own unrolling would only slow the short ones.
const unrolledFlags = variant === "sanitized" ? [] : ["-O2"];
const units = instructionSets.flatMap(({ name, bytes, flags }) => [
  { name: `${name}_double`, flags: [...flags, `-DLANES=${bytes / 8}`, "-DSINGLE=0"] },
  { name: `${name}_single`, flags: [...flags, `-DLANES=${bytes / 4}`, "-DSINGLE=1"] },
  ...["dense", "plane", "spherical"].map((folder) => ({
    name: `${name}_${folder}`,
    source: `${folder}/loops.c`,
    flags: [...flags, `-DLANES=${bytes / 8}`, "-DSINGLE=0", ...unrolledFlags],
  })),
]);

async function compile(...flags) {
  const { stderr } = await promisify(execFile)(compiler, [...commonFlags, ...flags]);
  process.stderr.write(stderr);
}

function isCurrent() {
  try {
    require(binary);
    const built = statSync(binary).mtimeMs;
    const sources = readdirSync(join(here, "native"), { recursive: true });
    return sources.every((name) => statSync(join(here, "native", name)).mtimeMs <= built);
  } catch {
    return false;
  }
}

async function build(folder) {
  const objects = await Promise.all(
    units.map(async ({ name, source = "loops.c", flags }) => {
      const object = join(folder, `${name}.o`);
      await compile(...flags, `-DNAME=${name}`, "-c", join(here, "native", source), "-o", object);
      return object;
    }),
  );
  const linked = join(folder, "addon.node");
  const headers = require("node-api-headers").include_dir;
  const platformFlags = process.platform === "darwin" ? ["-undefined", "dynamic_lookup"] : [];
  const addon = join(here, "native", "addon.c");
  await compile("-I", headers, addon, ...objects, "-shared", ...platformFlags, "-lm", "-o", linked);
  // Renaming leaves a process that has the old binary loaded unharmed.
  renameSync(linked, binary);
}

if (!(has("--if-needed") && isCurrent())) {
  mkdirSync(join(here, "build"), { recursive: true });
  const folder = mkdtempSync(join(here, "build", "objects-"));
  try {
    await build(folder);
  } catch (error) {
    const cause = error.code === "ENOENT" ? `no C compiler "${compiler}" was found` : error.message;
    process.stderr.write(`farfield: the addon was not built, so the slow JavaScript path runs: ${cause}\n`);
    // An install must still succeed, but a build for tests must not pass unnoticed.
    if (variant !== undefined) process.exitCode = 1;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
