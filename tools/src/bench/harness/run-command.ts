import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Child } from "../../soak/child.js";
import { farfield } from "../../soak/testbed.js";

/** Runs the command, and returns what it reports under `--json` and the most memory that it held. */
export async function runCommand<Report>(...args: string[]): Promise<{ report: Report; peakBytes: number }> {
  const child = new Child([...farfield, ...args, "--quiet", "--json"]);
  let peakBytes = 0;
  for (; child.isRunning; await sleep(50)) peakBytes = Math.max(peakBytes, child.peakBytes);
  if ((await child.ended) !== 0) throw new Error(child.output);
  // Warnings may precede it.
  return { report: JSON.parse(child.output.slice(child.output.indexOf("{"))) as Report, peakBytes };
}

export async function writeCube(scratch: string, count: number, format = "npy"): Promise<string> {
  const path = join(scratch, `cube-${count}.${format}`);
  await runCommand("generate", "cube", "-n", String(count), "-o", path);
  return path;
}
