// The users' kernels that this thread has loaded from a module. Like its tasks, they are set at start-up, and a run
// can only name them. The name is a version that changes with the code, so no two threads take it for different kernels.
import { FarfieldError } from "@farfield/core";
import type { InlineKernel } from "./kernels.js";

type Code = InlineKernel["mathematics"];

const byVersion = new Map<string, Code>();
const versions = new WeakMap<Code, string>();

/** From now on, sums name the kernel by this version, and so can run wherever it is registered too. */
export function registerKernel({ mathematics }: InlineKernel, version: string): void {
  byVersion.set(version, mathematics);
  versions.set(mathematics, version);
}

export function versionOf(code: Code): string | undefined {
  return versions.get(code);
}

export function registeredKernel(name: string, version: string): Code {
  const code = byVersion.get(version);
  if (code) return code;
  const found =
    byVersion.size === 0
      ? "no kernel module"
      : `another kernel module, or another version (${[...byVersion.keys()].join(", ")})`;
  const message = `a thread or worker has ${found}; expected it to be started with that of the kernel ${name} (${version})`;
  throw new FarfieldError("MISSING_MODULE", message);
}
