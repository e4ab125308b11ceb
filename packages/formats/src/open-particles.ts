import { readFile } from "node:fs/promises";
import { FarfieldError } from "@farfield/core";
import { rowsOf } from "@farfield/core/internal";
import type { ParticleOptions, Particles } from "./particles.js";

/** Opens a PQR file or a bare table of coordinates and charges. */
export async function openParticles(path: string, options: ParticleOptions = {}): Promise<Particles> {
  const text = await readFile(path, "utf8").catch((cause: unknown) => {
    throw new FarfieldError("INVALID_FILE", `${path}: cannot be read`, { cause });
  });
  const rows = text
    .split("\n")
    .map((line) => line.trim().split(/[\s,]+/))
    .map((fields) =>
      path.endsWith(".pqr") ? (/^(ATOM|HETATM)/.test(fields[0]) ? fields.slice(-5) : []) : fields,
    )
    .map((fields) => fields.map(Number))
    .filter((row) => row.length >= 3 && row.every(Number.isFinite));
  const points = rowsOf(Float64Array.from(rows.flatMap((row) => row.slice(0, 3))), 3);
  const charges =
    options.need === "positions"
      ? undefined
      : rowsOf(
          Float64Array.from(rows, (row) => row[3]),
          1,
        );
  return { count: rows.length, points, charges, notes: [], close() {} };
}
