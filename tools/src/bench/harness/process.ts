import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import type { Probes } from "./probes.js";

/** Runs a program to its end, and returns its wall time and what it printed. Rejects if it fails. */
export async function runProgram(
  file: string,
  args: readonly string[],
  env: NodeJS.ProcessEnv = {},
): Promise<{ seconds: number; stdout: string }> {
  const start = performance.now();
  const options = { env: { ...process.env, ...env }, maxBuffer: 2 ** 28 };
  const { stdout } = await promisify(execFile)(file, args, options);
  return { seconds: (performance.now() - start) / 1000, stdout };
}

// By way of dist, so that it is also found when the tests run this file from its source.
const child = fileURLToPath(new URL("../../../dist/bench/harness/child.js", import.meta.url));

/** What a probe returned, with its process's peak memory and time to load the library. */
export type Probed<Name extends keyof Probes> = Awaited<ReturnType<Probes[Name]>> & {
  peakBytes: number;
  loadSeconds: number;
};

/** Runs a probe in a new process, where nothing is compiled, cached or allocated yet. */
export async function probe<Name extends keyof Probes>(
  name: Name,
  request: Parameters<Probes[Name]>[0],
  env?: NodeJS.ProcessEnv,
): Promise<Probed<Name>> {
  const { stdout } = await runProgram(process.execPath, [child, name, JSON.stringify(request)], env);
  return JSON.parse(stdout) as Probed<Name>;
}
