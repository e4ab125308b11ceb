// `npm start`: sets the checkout up, then runs the command. With no command it sums a generated example.
import "./prepare.js";
import { mkdirSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";

// Imported late, since it may only just have been compiled.
const { main } = await import("@farfield/orchestrator/command");

/**
 * @param {string[]} args
 * @returns {Promise<number>} The exit status.
 */
function show(args) {
  console.error(`\n$ farfield ${args.join(" ")}`);
  return main(args);
}

/**
 * @param {string[]} sumOptions
 * @returns {Promise<number>} The exit status.
 */
async function runExample(sumOptions) {
  const folder = relative(".", fileURLToPath(new URL("../../.cache/example", import.meta.url)));
  mkdirSync(folder, { recursive: true });
  const cloud = join(folder, "cloud.npy");
  const status = await show(["generate", "plummer", "-n", "100000", "-o", cloud, "--quiet"]);
  return status === 0 ? show(["sum", cloud, "-o", join(folder, "field.csv"), ...sumOptions]) : status;
}

// npm runs scripts at the root, but the caller's paths are relative to where the caller is.
process.chdir(process.env.INIT_CWD ?? ".");

const args = process.argv.slice(2);
const asksForExample = args.length === 0 || /^-(?!(h|-help|V|-version)$)/.test(args[0]);
process.exitCode = await (asksForExample ? runExample(args) : main(args));
