import { checkInteger, invalidArgument } from "@farfield/core/internal";
import { distributions } from "@farfield/fmm/internal";
import { AXES, counted } from "../../words.js";
import type { Interruption } from "../shared/interruption.js";
import { checkOutputs, writeOutputs } from "../shared/outputs.js";
import { TABLE_ENDINGS, wrongEnding } from "../shared/parse.js";
import { withProgress } from "../shared/progress.js";
import { report } from "../shared/report.js";
import { secondsSinceStart } from "../shared/stopwatch.js";
import type { Cloud, GenerateFlags } from "./program.js";

/** The particles are made in memory, at 32 bytes each. */
const MOST_PARTICLES = 500_000_000;
const CHUNK_ROWS = 2 ** 15;

/** The coordinates and then the charge of each particle from `begin` up to `end`. */
function particleRows(points: Float64Array, charges: Float64Array, begin: number, end: number): Float64Array {
  const dim = points.length / charges.length;
  const rows = new Float64Array((dim + 1) * (end - begin));
  for (let i = begin, at = 0; i < end; i++, at += dim + 1) {
    for (let axis = 0; axis < dim; axis++) rows[at + axis] = points[dim * i + axis];
    rows[at + dim] = charges[i];
  }
  return rows;
}

export async function generateParticles(
  kind: Cloud,
  flags: GenerateFlags,
  interruption: Interruption,
): Promise<void> {
  const { output, count = 100_000, dim = 3, seed } = flags;
  checkInteger("--count", count, 1, MOST_PARTICLES);
  const expected = wrongEnding(output, TABLE_ENDINGS, { gzip: true });
  if (expected) throw invalidArgument("--output", output, expected);
  checkOutputs({ output });

  const start = secondsSinceStart();
  const { points, charges } = distributions[kind](count, seed, dim);
  const compute = secondsSinceStart() - start;

  await writeOutputs(interruption, (staging) =>
    withProgress("Writing", flags, async (show) => {
      const table = staging.table(output, { columns: [...AXES.slice(0, dim), "q"], rows: count });
      for (let begin = 0; begin < count; begin += CHUNK_ROWS) {
        table.write(particleRows(points, charges, begin, Math.min(begin + CHUNK_ROWS, count)));
        show?.({ fraction: begin / count });
        await interruption.checkpoint();
      }
    }),
  );

  report(
    flags,
    { kind, points: count, dim, seed, output, seconds: { total: secondsSinceStart(), compute } },
    { Generated: `${counted(count, "particle")}, ${kind}, seed ${seed}`, Output: output },
  );
}
