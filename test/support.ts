import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect } from "vitest";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const bin = join(root, "bin", "farfield.js");
export const isFull = process.env.FARFIELD_TEST === "full";

/** A new folder, with a space in its name, that goes when the tests around the call are done. */
export function temporaryFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "farfield test-")));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts a program. The promise of its outcome also carries the process, as `child`. */
export function execute(command, args, { cwd = root, env = {} } = {}) {
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => (printed[name] += text));
  const outcome = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status, signal) => resolve({ status, signal, ...printed }));
  });
  return Object.assign(outcome, { child });
}

/** The outcome of a program that must succeed. */
export async function succeed(running) {
  const outcome = await running;
  expect(outcome.status, (outcome.stdout + outcome.stderr).slice(-4000)).toBe(0);
  return outcome;
}

/** The command, run in `cwd`. Arguments are given as one line and split at its spaces. */
export function commandIn(cwd) {
  const run = (line, env = {}) =>
    execute(process.execPath, [bin, ...line.split(" ").filter(Boolean)], { cwd, env });
  const json = async (line, env = {}) => JSON.parse((await succeed(run(`${line} --json`, env))).stdout);
  return { run, json };
}

export function readCsv(path) {
  const [header, ...lines] = readFileSync(path, "utf8").trimEnd().split("\n");
  return { header, rows: lines.map((line) => line.split(",").map(Number)) };
}

/** The Coulomb potential and gradient at a point, from rows of x, y, z, q, with none of the product's code. */
export function fieldAt([x, y, z], particles) {
  const field = [0, 0, 0, 0];
  for (const [sx, sy, sz, q] of particles) {
    const r = Math.sqrt((x - sx) ** 2 + (y - sy) ** 2 + (z - sz) ** 2);
    if (r === 0) continue;
    field[0] += q / r;
    field[1] -= (q * (x - sx)) / r ** 3;
    field[2] -= (q * (y - sy)) / r ** 3;
    field[3] -= (q * (z - sz)) / r ** 3;
  }
  return field;
}

export function errorOf(found, exact) {
  expect(found.length).toBe(exact.length);
  const norm = (values) => Math.sqrt(values.reduce((total, value) => total + value * value, 0));
  const difference = norm(exact.map((value, i) => found[i] - value));
  return difference === 0 ? 0 : difference / norm(exact);
}

export function expectSameBits(found, expected) {
  const bytes = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);
  for (const name of ["potential", "gradient", "hessian"]) {
    expect(bytes(found[name]).equals(bytes(expected[name])), name).toBe(true);
  }
}
