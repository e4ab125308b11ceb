import { totalmem } from "node:os";
import { tooLarge } from "./messages.js";

/** The limits on what is read. docs/files.md states them. */
export const limits = {
  /** Bytes in a line of text, or in the header of an `.npy` file. */
  lineBytes: 2 ** 20,
  /** Columns of an `.npy` array. */
  columns: 10_000,
  /** Particles, or numbers of a signal or of vectors, in a text file. They are held in memory. */
  textRows: 200_000_000,
  /** Bytes of an `.npy` array that is held in memory because it is compressed or comes through a pipe. */
  arrayBytes: 4e9,
  /** Triangles of a mesh, and nodes or elements of a Gmsh file. A `Map` holds little more. */
  meshItems: 16_000_000,
  /** Corners of one face of a mesh, and points of a file of curves. Each is an object in memory. */
  polygonPoints: 1_000_000,
  /** A gzip stream may expand to `expansionAllowance` bytes plus `expansion` times its own length. */
  expansion: 200,
  expansionAllowance: 8 * 2 ** 20,
} as const;

/** Refuses a count that a header claims, or that a file has reached. */
export function checkCount(place: string, count: number, noun: string, most: number): void {
  if (count > most) throw tooLarge(place, `has ${count} ${noun} or more; the limit is ${most}`);
}

/** The memory of this machine, or of the container or job that this process is confined to. */
export function memoryBytes(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** Refuses a header's `claim` before any of the `bytes` that it would take is allocated. */
export function checkMemory(place: string, claim: string, bytes: number): void {
  if (bytes <= memoryBytes()) return;
  const [needed, present] = [bytes, memoryBytes()].map(
    (count) => `${Number((count / 1e9).toPrecision(3))} GB`,
  );
  throw tooLarge(place, `claims ${claim}, which would take ${needed} of memory; there are ${present}`);
}
