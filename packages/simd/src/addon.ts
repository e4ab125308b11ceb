import { createRequire } from "node:module";

/** The addon's exports, which are the loops of each instruction set that runs here, or why it did not load. */
export function loadAddon(): { readonly sets: Record<string, unknown>; readonly problem?: string } {
  const name = process.env.FARFIELD_ADDON || `${process.platform}-${process.arch}`;
  try {
    return { sets: createRequire(import.meta.url)(`../build/${name}.node`) as Record<string, unknown> };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    return { sets: {}, problem: code === "MODULE_NOT_FOUND" ? `it has not been built for ${name}` : message };
  }
}

export function requestedInstructionSet(): string | undefined {
  return process.env.FARFIELD_SIMD || undefined;
}
