/** The kernels and the printed tables of Alpert, Beylkin, Coifman and Rokhlin (1990). */

/** coefficient(x) · smooth(x, t) · singular(|x - t|). */
export interface Kernel {
  readonly name: string;
  readonly singular: (distance: number) => number;
  readonly smooth?: (x: number, t: number) => number;
  readonly coefficient?: (x: number) => number;
}

export interface Series {
  readonly table: number;
  readonly kernel: Kernel;
  readonly k: number;
  readonly eps: number;
  /** For n = 64, 128, and so on. */
  readonly errors: readonly number[];
  /** The entries per row of the matrix and of its inverse, at n = 1024. */
  readonly bandwidths?: readonly [number, number];
}

const smooth = (x: number, t: number): number => Math.cos(x * t * t);

export const kernels = {
  log: { name: "log|x-t|", singular: Math.log },
  cosLog: { name: "cos(xt²) log|x-t|", singular: Math.log, smooth },
  inverseRoot: { name: "cos(xt²) / √|x-t|", singular: (distance) => 1 / Math.sqrt(distance), smooth },
  root: { name: "cos(xt²) √|x-t|", singular: Math.sqrt, smooth },
  oscillating: {
    name: "(1 + ½ sin 100x) log|x-t|",
    singular: Math.log,
    coefficient: (x) => 1 + Math.sin(100 * x) / 2,
  },
} satisfies Record<string, Kernel>;

/** A random vector, through I - T and back through the computed inverse. */
export const roundTrips: readonly Series[] = [
  {
    table: 1,
    kernel: kernels.log,
    k: 4,
    eps: 1e-2,
    errors: [5.03e-3, 2.57e-3, 2.5e-3, 2.36e-3, 2.27e-3, 2.21e-3, 2.21e-3, 2.17e-3],
    bandwidths: [1.9, 2.1],
  },
  {
    table: 1,
    kernel: kernels.log,
    k: 4,
    eps: 1e-3,
    errors: [3.5e-4, 2.7e-4, 3.31e-4, 2.57e-4, 3.4e-4, 2.33e-4, 2.22e-4, 2.21e-4],
    bandwidths: [13.3, 15.5],
  },
  {
    table: 1,
    kernel: kernels.log,
    k: 4,
    eps: 1e-4,
    errors: [1.04e-4, 1.4e-4, 1.61e-4, 1.77e-4, 1.89e-4, 1.92e-4],
    bandwidths: [30.2, 33.6],
  },
  {
    table: 2,
    kernel: kernels.log,
    k: 8,
    eps: 1e-2,
    errors: [1.91e-3, 3.68e-3, 1.84e-3, 1.13e-3, 1.77e-3, 1.7e-3, 9.28e-4, 1.66e-3],
    bandwidths: [1.8, 1.8],
  },
  {
    table: 2,
    kernel: kernels.log,
    k: 8,
    eps: 1e-3,
    errors: [3.73e-4, 3.32e-4, 2.59e-4, 2.25e-4, 1.98e-4, 1.79e-4, 1.74e-4, 1.73e-4],
    bandwidths: [10.2, 11.1],
  },
  {
    table: 2,
    kernel: kernels.log,
    k: 8,
    eps: 1e-4,
    errors: [2.8e-5, 2.53e-5, 2.46e-5, 1.84e-5, 9.25e-6, 8.99e-6, 7.98e-6],
    bandwidths: [25.5, 27.2],
  },
  {
    table: 3,
    kernel: kernels.cosLog,
    k: 4,
    eps: 1e-3,
    errors: [3.18e-4, 3.02e-4, 3.01e-4, 2.84e-4, 3.15e-4, 2.41e-4, 2.31e-4, 2.3e-4],
    bandwidths: [12.9, 14.7],
  },
  {
    table: 3,
    kernel: kernels.inverseRoot,
    k: 4,
    eps: 1e-3,
    errors: [2.56e-4, 3.57e-4, 4.34e-4, 6.43e-4, 8.21e-4],
    bandwidths: [34.5, 45.4],
  },
  {
    table: 3,
    kernel: kernels.root,
    k: 4,
    eps: 1e-3,
    errors: [3.03e-4, 2.04e-4, 2.09e-4, 1.65e-4, 2.08e-4, 9.09e-4, 6.14e-4, 6.66e-4],
    bandwidths: [1.5, 1.5],
  },
  {
    table: 3,
    kernel: kernels.oscillating,
    k: 4,
    eps: 1e-3,
    errors: [3.44e-4, 3.63e-4, 3.48e-4, 3.72e-4, 3.92e-4, 3.55e-4, 3.36e-4, 3.31e-4],
    bandwidths: [15.8, 18.4],
  },
];

/** The same with a high-order quadrature. */
export const correctedRoundTrips: readonly Series[] = [
  {
    table: 4,
    kernel: kernels.cosLog,
    k: 4,
    eps: 1e-3,
    errors: [1.64e-4, 1.62e-4, 1.72e-4, 1.77e-4, 3.57e-4, 3.17e-4],
  },
  {
    table: 4,
    kernel: kernels.inverseRoot,
    k: 4,
    eps: 1e-3,
    errors: [1.33e-3, 4.12e-4, 4.64e-4, 5.62e-4, 6.35e-4],
  },
  {
    table: 4,
    kernel: kernels.root,
    k: 4,
    eps: 1e-3,
    errors: [8.67e-4, 5.26e-4, 3.58e-4, 2.92e-4, 2.01e-4, 3.93e-4],
  },
];

/** Against the true solution of the integral equation. */
export const solutions: readonly Series[] = [
  {
    table: 5,
    kernel: kernels.log,
    k: 4,
    eps: 1e-2,
    errors: [2.83e-3, 2.12e-3, 1.4e-3, 1.12e-3, 8.21e-4, 9.32e-4, 6.74e-4, 4.99e-4],
  },
  {
    table: 5,
    kernel: kernels.log,
    k: 4,
    eps: 1e-3,
    errors: [2.35e-4, 1.69e-4, 1.61e-4, 1.3e-4, 5.97e-4, 4.79e-4, 4.15e-4, 3.54e-4],
  },
  { table: 5, kernel: kernels.log, k: 8, eps: 1e-4, errors: [1.27e-4, 4.73e-5, 3.11e-5, 1.0e-5, 7.34e-6] },
  {
    table: 6,
    kernel: kernels.oscillating,
    k: 4,
    eps: 1e-2,
    errors: [3.6e-3, 1.82e-3, 1.74e-3, 1.12e-3, 1.04e-3, 9.02e-4, 7.2e-4, 5.43e-4],
  },
  {
    table: 6,
    kernel: kernels.oscillating,
    k: 4,
    eps: 1e-3,
    errors: [2.28e-3, 2.09e-4, 1.77e-4, 1.25e-4, 1.34e-4, 5.97e-4, 5.29e-4, 4.61e-4],
  },
  {
    table: 6,
    kernel: kernels.oscillating,
    k: 8,
    eps: 1e-4,
    errors: [2.3e-3, 1.8e-4, 1.24e-4, 1.25e-5, 8.62e-6],
  },
];
