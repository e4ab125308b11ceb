// What the command needs of a shape, in the plane or in space.
import type { Scattering, ScatterOptions } from "@farfield/boundary";
import type { Job } from "@farfield/core";
import type { VtkData } from "@farfield/formats/meshes";

export interface Obstacle<Solved extends Scattering = Scattering> {
  readonly dim: 2 | 3;
  /** For the summary. */
  readonly description: string;
  /** Its own keys of `--json`. */
  readonly facts: object;
  /** Of a ball that holds it. */
  readonly radius: number;
  /** About how many points each iteration sums. */
  readonly work: number;
  solveJob(wave: ScatterOptions): Job<Solved>;
  /** The boundary with the values on it. */
  surfaceData(solved: Solved): VtkData;
}

/** Complex values at `count` places, as the three real arrays that a viewer can show. */
export function complexAttributes(
  name: string,
  values: Float64Array,
  count: number,
): Record<string, Float64Array> {
  const width = values.length / count;
  return {
    [`${name}_abs`]: Float64Array.from({ length: count }, (_, i) =>
      Math.hypot(...values.subarray(width * i, width * (i + 1))),
    ),
    [`${name}_real`]: values.filter((_, at) => at % 2 === 0),
    [`${name}_imag`]: values.filter((_, at) => at % 2 === 1),
  };
}
