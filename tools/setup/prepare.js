// Makes a checkout ready to run: installs the dependencies, compiles the workspaces and builds the addon.
// Each step is skipped when it is up to date. This is JavaScript because it runs before the compiler is there.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const stamps = join(root, ".cache", "setup");

/**
 * Runs a command with its output on standard error, which leaves standard output to the program that follows.
 * @param {string} command
 * @param {string[]} args
 * @returns {void}
 */
function run(command, args) {
  const shell = command === "npm" && process.platform === "win32";
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], shell });
  if (status === 0) return;
  console.error(`Set-up failed: ${error?.message ?? [command, ...args].join(" ")}`);
  process.exit(1);
}

/**
 * @param {string} path
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function lockedPackages(path) {
  return existsSync(join(root, path)) ? JSON.parse(readFileSync(join(root, path), "utf8")).packages : {};
}

/**
 * A digest of the names, sizes and times of all the files at or under `paths`.
 * @param {string[]} paths
 * @returns {string}
 */
function fingerprint(paths) {
  const hash = createHash("sha256");
  const pending = paths.map((path) => join(root, path));
  for (const path of pending) {
    const stat = statSync(path, { throwIfNoEntry: false });
    if (stat?.isDirectory()) pending.push(...readdirSync(path).map((name) => join(path, name)));
    else hash.update(`${path} ${stat?.size} ${stat?.mtimeMs}\n`);
  }
  return hash.digest("hex");
}

/**
 * Runs `action` unless its inputs and outputs are as it left them.
 * @param {string} name
 * @param {{ inputs: string[], outputs: string[] }} files
 * @param {() => void} action
 * @returns {void}
 */
function step(name, { inputs, outputs }, action) {
  const stamp = join(stamps, name);
  const before = fingerprint(inputs);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === before + fingerprint(outputs)) return;
  action();
  mkdirSync(stamps, { recursive: true });
  writeFileSync(stamp, before + fingerprint(outputs));
}

const locked = Object.entries(lockedPackages("package-lock.json")).filter(([path]) => path !== "");
const installed = lockedPackages("node_modules/.package-lock.json");
const isInstalled = locked.every(
  ([path, { version, optional }]) => optional || (path in installed && installed[path].version === version),
);
if (!isInstalled) {
  console.error("Installing the dependencies");
  // An outer npm passes its own settings down, as in a global install from a git URL.
  const ownSettings = ["--global=false", "--location=project", "--install-links=false", "--dry-run=false"];
  run("npm", [
    "install",
    "--include=dev",
    "--no-save",
    "--ignore-scripts",
    "--loglevel=error",
    ...ownSettings,
  ]);
}

const workspaces = locked.map(([path]) => path).filter((path) => !path.includes("node_modules/"));
const sources = workspaces.flatMap((path) => [
  `${path}/src`,
  `${path}/package.json`,
  `${path}/tsconfig.json`,
]);
const compiled = {
  inputs: ["package-lock.json", "tsconfig.base.json", "tools/setup/bundle.js", ...sources],
  outputs: workspaces.map((path) => `${path}/dist`),
};
step("compile", compiled, () => {
  const nx = join(root, "node_modules", "nx");
  const { bin } = JSON.parse(readFileSync(join(nx, "package.json"), "utf8"));
  run(process.execPath, [join(nx, bin.nx), "run-many", "--target=build", "--output-style=static"]);
});

const addon = {
  inputs: ["packages/simd/native", "packages/simd/build.js"],
  outputs: [`packages/simd/build/${process.platform}-${process.arch}.node`],
};
step("addon", addon, () => run(process.execPath, ["packages/simd/build.js"]));
