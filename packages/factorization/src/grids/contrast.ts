import { join, seededRandom, select } from "@farfield/core/internal";
import { along, axesOf, stridesOf, volumeOf, type Grid, type Staggered, type Triple } from "./grid.js";

/** The Gaussian's standard deviation, and where it is cut off, in steps of the grid. */
const WIDTH = 4;
const RADIUS = 3 * WIDTH;
const [LOW, HIGH] = [1e-2, 1e2];

/** An array with x fastest. */
interface Field {
  readonly counts: Triple;
  readonly values: Float64Array;
}

function weightedSum(values: Float64Array, first: number, stride: number, taps: Float64Array): number {
  let sum = 0;
  for (let t = 0; t < taps.length; t++) sum += taps[t] * values[first + t * stride];
  return sum;
}

/** The weighted sums of `taps.length` neighbours along an axis, at `counts` places from `first` on. */
function filter(
  field: Field,
  axis: number,
  taps: Float64Array,
  counts: Triple,
  first: Triple = [0, 0, 0],
): Field {
  const strides = stridesOf(field.counts);
  const values = new Float64Array(volumeOf(counts));
  for (let k = 0, at = 0; k < counts[2]; k++) {
    for (let j = 0; j < counts[1]; j++) {
      const line = first[0] + (first[1] + j) * strides[1] + (first[2] + k) * strides[2];
      for (let i = 0; i < counts[0]; i++)
        values[at++] = weightedSum(field.values, line + i, strides[axis], taps);
    }
  }
  return { counts, values };
}

/** Uniform noise convolved with the Gaussian, at the grid's points and at those of its boundary. */
function smoothNoise(grid: Grid, seed: number): Field {
  const counts = axesOf(grid).reduce((padded, axis) => along(axis, 2 + 2 * RADIUS, padded), grid.counts);
  const random = seededRandom(seed);
  const values = new Float64Array(volumeOf(counts));
  for (let i = 0; i < values.length; i++) values[i] = random();
  const taps = Float64Array.from({ length: 2 * RADIUS + 1 }, (_, t) =>
    Math.exp(-0.5 * ((t - RADIUS) / WIDTH) ** 2),
  );
  return axesOf(grid).reduce<Field>(
    (field, axis) => filter(field, axis, taps, along(axis, -2 * RADIUS, field.counts)),
    { counts, values },
  );
}

/** The lower median. It reorders the values. */
function median(values: Float64Array): number {
  return select(values, (values.length - 1) >> 1);
}

/**
 * The quantized random field of Ho and Ying (2016), Example 2: smooth noise, set to 1e-2 up to its median and to
 * 1e2 above it. The noise is smoothed once and then averaged onto each family of staggered points, which share it.
 */
export function contrastField(grid: Grid, seed: number): Staggered {
  const noise = smoothNoise(grid, seed);
  const interior: Triple = [1, 1, grid.dim - 2];
  const faces = axesOf(grid).map((axis) => {
    const counts = along(axis, 1, grid.counts);
    return filter(noise, axis, Float64Array.of(0.5, 0.5), counts, along(axis, -1, interior)).values;
  });

  const threshold = median(join(faces));
  for (const values of faces) {
    for (let i = 0; i < values.length; i++) values[i] = values[i] <= threshold ? LOW : HIGH;
  }
  return faces;
}
