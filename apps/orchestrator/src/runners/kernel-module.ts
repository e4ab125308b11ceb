// A user's kernels reach threads and workers as a module that each loads at start-up. A run names them only by version.
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { FarfieldError } from "@farfield/core";
import { invalidArgument } from "@farfield/core/internal";
import type { Kernel } from "@farfield/fmm";
import { fingerprintOf, registerKernel } from "@farfield/fmm/internal";

type OwnKernel = Parameters<typeof registerKernel>[0];

function isKernel(value: unknown): value is OwnKernel {
  return typeof value === "object" && value !== null && "mathematics" in value;
}

async function readModule(path: string): Promise<{ text: Buffer; exported: Record<string, unknown> }> {
  try {
    const text = await readFile(path);
    return { text, exported: (await import(pathToFileURL(resolve(path)).href)) as Record<string, unknown> };
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new FarfieldError("INVALID_FILE", `the kernel module ${path} could not be loaded: ${reason}`, {
      cause,
    });
  }
}

/**
 * Registers every kernel that the module exports, and returns them by the names of their exports. A kernel's version
 * covers the module's text and the kernel's values, and so also what the module imports or reads.
 */
export async function registerKernelModule(path: string): Promise<Map<string, Kernel>> {
  if (typeof path !== "string" || path === "")
    throw invalidArgument("kernelModule", path, "the path of a module");
  const { text, exported } = await readModule(path);
  const kernels = new Map<string, Kernel>();
  for (const [name, kernel] of Object.entries(exported)) {
    if (!isKernel(kernel)) continue;
    const hash = createHash("sha256").update(text).update(name).update(fingerprintOf(kernel));
    registerKernel(kernel, hash.digest("hex").slice(0, 16));
    kernels.set(name, kernel);
  }
  if (kernels.size > 0) return kernels;
  const message = `the kernel module ${path} exports no kernel; expected the result of customKernel or withShortRange`;
  throw new FarfieldError("INVALID_FILE", message);
}

/** The same, for a command, which sums with the default export or else with the only one. */
export async function loadKernelModule(path: string): Promise<Kernel> {
  const kernels = await registerKernelModule(path);
  const kernel = kernels.size === 1 ? [...kernels.values()][0] : kernels.get("default");
  if (kernel) return kernel;
  const message = `the kernel module ${path} exports the kernels ${[...kernels.keys()].join(", ")}; expected one as its default export`;
  throw new FarfieldError("INVALID_FILE", message);
}
