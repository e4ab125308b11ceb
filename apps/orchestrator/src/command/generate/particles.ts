import { distributions } from "@farfield/fmm/internal";
import { checkInteger } from "@farfield/core/internal";
import type { Interruption } from "../shared/interruption.js";
import { checkWritable, Output } from "../shared/output.js";
import { withProgress } from "../shared/progress.js";
import { counted, report, secondsSinceStart, type ReportFlags } from "../shared/report.js";
import { AXES } from "../sum/program.js";

export type Kind = keyof typeof distributions;

export interface GenerateFlags extends ReportFlags {
  readonly output: string;
  readonly count?: number;
  readonly dim?: number;
  readonly seed: number;
}

/** The particles are made in memory, at 32 bytes each. */
const MOST_PARTICLES = 500_000_000;
const CHUNK_ROWS = 2 ** 15;

function rowsBetween(points: Float64Array, charges: Float64Array, begin: number, end: number): Float64Array {
  const dim = points.length / charges.length;
  const rows = new Float64Array((dim + 1) * (end - begin));
  for (let i = begin, at = 0; i < end; i++, at += dim + 1) {
    for (let axis = 0; axis < dim; axis++) rows[at + axis] = points[dim * i + axis];
    rows[at + dim] = charges[i];
  }
  return rows;
}

export async function runGenerate(
  kind: Kind,
  options: GenerateFlags,
  interruption: Interruption,
): Promise<void> {
  const { count = 100_000, dim = 3, seed } = options;
  checkInteger("--count", count, 1, MOST_PARTICLES);
  checkWritable(options.output);
  const columns = [...AXES.slice(0, dim), "q"];
  const output = new Output(options.output, { columns, rows: count }, interruption);

  const start = secondsSinceStart();
  const { points, charges } = distributions[kind](count, seed, dim);
  const compute = secondsSinceStart() - start;

  try {
    await withProgress("Writing", options, async (onProgress) => {
      for (let begin = 0; begin < count; begin += CHUNK_ROWS) {
        output.write(rowsBetween(points, charges, begin, Math.min(begin + CHUNK_ROWS, count)));
        onProgress?.({ fraction: begin / count });
        await interruption.checkpoint();
      }
    });
    await output.commit();
  } finally {
    output.abort();
  }

  const seconds = { total: secondsSinceStart(), compute };
  report(
    options,
    { kind, points: count, dim, seed, output: options.output, seconds },
    { Generated: `${counted(count, "particle")}, ${kind}, seed ${seed}`, Output: options.output },
  );
}
