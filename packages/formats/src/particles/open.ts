import { extensionOf } from "../io/extension.js";
import { openInput, type Input } from "../io/input.js";
import { NPY_MAGIC, startsWith } from "../io/magic.js";
import { invalidFile } from "../messages.js";
import { decodeText, type Text } from "../text/decode.js";
import { FrameCount } from "./frames.js";
import type { Contents, ParticleOptions, Particles } from "./particles.js";
import { checkRequest, type Request } from "./request.js";

type TextFormat = "pqr" | "xyz" | "lammps-data" | "lammps-dump" | "table";

/** These files go by any name, such as "data.water" or "dump.1000". */
function lammpsFormat(lines: readonly string[]): TextFormat | undefined {
  if (lines.some((line) => /^\s*ITEM:\s*(?:TIMESTEP|NUMBER\s+OF)/i.test(line))) return "lammps-dump";
  const has = (keyword: RegExp): boolean => lines.some((line) => keyword.test(line));
  const hasCount = has(/^\s*\d+\s+atoms\s*(?:#|$)/i);
  const hasKeyword = has(/^\s*(?:Atoms\s*(?:#|$)|\d+\s+atom\s+types)|\sxlo\s+xhi/i);
  return hasCount && hasKeyword ? "lammps-data" : undefined;
}

/** The format that the name says, or else the one that the first lines show. */
function textFormat({ head }: Text, extension: string): TextFormat {
  if (extension === ".pqr") return "pqr";
  if (extension === ".csv" || extension === ".tsv") return "table";
  const lines = head.toString("utf8", 0, 2 ** 14).split(/\r\n?|\n/);
  const lammps = lammpsFormat(lines);
  if (lammps) return lammps;
  const first = lines.findIndex((line) => !/^\s*(?:#|```|$)/.test(line));
  const hasCount = first >= 0 && /^\s*\d+\s*(?:#.*)?$/.test(lines[first]);
  // Taken for a table, extended XYZ would lose its cell.
  if (lines.some((line) => /^(?!\s*#).*\bProperties=\w+:[SRIL]:/i.test(line))) return "xyz";
  // A cloud of points is often a bare table that is named ".xyz".
  if (extension === ".xyz" || extension === ".extxyz") return hasCount ? "xyz" : "table";
  if (lines.some((line) => /^(?:ATOM|HETATM) *\d+ +[\dA-Z]*[A-Z]/.test(line))) return "pqr";
  const hasAtom = hasCount && /^\s*[A-Z][a-z]?\s+[-\d.]/.test(lines[first + 2] ?? "");
  return hasAtom && !/\bx\b.*\by\b/i.test(lines[first + 1]) ? "xyz" : "table";
}

/** Each reader is loaded only when its format is met, which shortens the start of a command. */
async function readContents(input: Input, request: Request): Promise<Contents> {
  const { path, head } = input;
  if (head.length === 0) throw invalidFile(path, "is empty");
  if (startsWith(head, NPY_MAGIC)) return (await import("./npy.js")).readNpyParticles(input, request);
  const { extension } = extensionOf(path);
  if ([".pdb", ".ent", ".cif"].includes(extension)) {
    throw invalidFile(
      path,
      "PDB and CIF files have no partial charges; convert it to PQR, for example with PDB2PQR",
    );
  }
  if (extension === ".npy")
    throw invalidFile(path, "does not start as an .npy file does; write it with numpy.save");
  const text = await decodeText(path, input);
  switch (textFormat(text, extension)) {
    case "pqr":
      return (await import("./pqr/read-pqr.js")).readPqr(text, request);
    case "xyz":
      return (await import("./xyz/read-xyz.js")).readXyz(text, request);
    case "lammps-data":
      return (await import("./lammps/data.js")).readLammpsData(text, request);
    case "lammps-dump":
      return (await import("./lammps/dump.js")).readLammpsDump(text, request);
    case "table":
      return (await import("./text-table.js")).readTableParticles(text, request);
  }
}

/**
 * Opens a table, `.npy`, PQR, XYZ or LAMMPS file of particles, gzipped or not. An uncompressed `.npy` file is read
 * by ranges, as they are asked for, until `close`. The other formats are streamed into memory.
 */
export async function openParticles(path: string, options: ParticleOptions = {}): Promise<Particles> {
  const request = checkRequest(options);
  const input = await openInput(path);
  let staysOpen = false;
  try {
    const contents = await readContents(input, request);
    if (contents.count === 0) throw invalidFile(path, "has no particles");
    staysOpen = input.readAt !== undefined && startsWith(input.head, NPY_MAGIC);
    return { ...contents, close: input.close };
  } finally {
    if (!staysOpen) input.close();
  }
}

/** A reader that is asked for a frame past all others passes over each, and reads no particle. */
export async function countFrames(path: string): Promise<number> {
  const refusal = await openParticles(path, { frame: Number.MAX_SAFE_INTEGER }).catch(
    (error: unknown) => error,
  );
  if (refusal instanceof Error && refusal.cause instanceof FrameCount) return refusal.cause.count;
  throw refusal;
}
