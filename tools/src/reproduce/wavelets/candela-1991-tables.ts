/** The tables of Candela's section 4, as printed but for the corrections that candela-1991.ts lists. */

export interface Experiment {
  /** A function of period 2. */
  readonly f: (x: number) => number;
  /** Algorithm 3 about the shift 0, with two derivatives, in place of the exact stencil. */
  readonly taylor?: boolean;
}

/** Rows are keyed by the support n = 2M - 1. */
export interface Table extends Experiment {
  readonly table: number;
  /** 1/λ. */
  readonly parts: number;
  /** 1/h, for the first column. */
  readonly cells: number;
  readonly rows: Readonly<Record<number, string>>;
}

const slow = { f: (x: number): number => Math.sin(Math.PI * x) };
const taylor = { ...slow, taylor: true };
const fast = { f: (x: number): number => Math.sin(16 * Math.PI * x) };
const peak = { f: (x: number): number => Math.exp(-300 * x * x) };

/** Each column holds L1 and L∞, and has half the h of the one before. */
export const errorTables: readonly Table[] = [
  {
    table: 1,
    ...slow,
    parts: 2,
    cells: 16,
    rows: {
      3: "2.82e-3 2.22e-3 | 3.54e-4 2.78e-4 | 4.43e-5 3.48e-5",
      5: "2.26e-5 1.78e-5 | 7.11e-7 5.59e-7 | 2.23e-8 1.75e-8",
      7: "1.90e-7 1.50e-7 | 1.50e-9 1.18e-9 | 1.17e-11 9.21e-12",
      9: "1.64e-9 1.29e-9 | 3.25e-12 2.55e-12",
      11: "1.45e-11 1.14e-11",
    },
  },
  {
    table: 2,
    ...slow,
    parts: 32,
    cells: 16,
    rows: {
      3: "1.18e-3 9.13e-4 | 1.41e-4 1.10e-4 | 1.73e-5 1.36e-5",
      5: "6.16e-6 4.70e-6 | 1.63e-7 1.27e-7 | 4.85e-9 3.80e-9",
      7: "4.84e-8 3.69e-8 | 2.95e-10 2.29e-10 | 2.14e-12 1.68e-12",
      9: "4.30e-10 3.24e-10",
      11: "3.68e-12 2.76e-12",
    },
  },
  {
    table: 4,
    ...taylor,
    parts: 2,
    cells: 16,
    rows: { 5: "1.35e-2 1.01e-2 | 3.29e-3 2.52e-3 | 8.13e-4 6.31e-4" },
  },
  {
    table: 4,
    ...taylor,
    parts: 32,
    cells: 16,
    rows: { 5: "4.93e-5 3.67e-5 | 1.28e-5 9.81e-6 | 3.17e-6 2.46e-6" },
  },
  {
    table: 6,
    ...fast,
    parts: 2,
    cells: 64,
    rows: { 5: "2.82e-1 2.34e-1", 7: "4.07e-2 3.37e-2", 9: "5.46e-3 4.52e-3", 11: "7.36e-4 6.09e-4" },
  },
  {
    table: 6,
    ...fast,
    parts: 32,
    cells: 64,
    rows: { 5: "2.18e-1 1.54e-1", 7: "3.09e-2 2.27e-2", 9: "4.39e-3 3.29e-3", 11: "6.31e-4 4.77e-4" },
  },
  {
    table: 8,
    ...peak,
    parts: 2,
    cells: 16,
    rows: {
      3: "9.18e-2 5.91e-1 | 5.86e-2 3.78e-1 | 2.07e-2 1.62e-1",
      5: "8.15e-2 4.49e-1 | 3.00e-2 1.93e-1 | 3.82e-3 3.23e-2",
      7: "7.70e-2 3.64e-1 | 1.68e-2 1.10e-1 | 8.54e-4 7.34e-3",
      9: "6.72e-2 3.09e-1 | 9.81e-3 6.83e-2 | 2.20e-4 1.95e-3",
      11: "6.11e-2 2.71e-1 | 8.17e-3 4.58e-2 | 6.70e-5 5.97e-4",
    },
  },
  {
    table: 9,
    ...peak,
    parts: 32,
    cells: 16,
    rows: {
      3: "1.30e-1 5.74e-1 | 6.74e-2 3.37e-1 | 1.64e-2 1.14e-1",
      5: "1.48e-1 4.38e-1 | 4.97e-2 2.00e-1 | 3.57e-3 2.45e-2",
      7: "1.50e-1 3.92e-1 | 3.59e-2 1.21e-1 | 9.21e-4 6.96e-3",
      9: "1.29e-1 3.11e-1 | 2.66e-2 6.99e-2 | 2.60e-4 1.94e-3",
      11: "1.25e-1 3.06e-1 | 1.88e-2 4.77e-2 | 8.88e-5 6.41e-4",
    },
  },
];

/** The orders in L1, L∞ and L2. */
export const orderTables: readonly Table[] = [
  {
    table: 3,
    ...slow,
    parts: 2,
    cells: 16,
    rows: { 3: "2.995 2.995 2.995", 5: "4.993 4.993 4.993", 7: "6.990 6.990 6.990", 9: "8.987 8.987 8.987" },
  },
  {
    table: 3,
    ...slow,
    parts: 32,
    cells: 16,
    rows: { 3: "3.079 3.064 3.069", 5: "5.232 5.214 5.225", 7: "7.341 7.333 7.343" },
  },
  { table: 5, ...taylor, parts: 2, cells: 16, rows: { 5: "2.002 1.998 2.000" } },
  { table: 5, ...taylor, parts: 32, cells: 16, rows: { 5: "1.886 1.882 1.882" } },
  {
    table: 7,
    ...fast,
    parts: 2,
    cells: 32,
    rows: { 5: "1.764 1.764 1.764", 7: "4.768 4.768 4.768", 9: "7.326 7.326 7.326", 11: "9.533 9.533 9.533" },
  },
  {
    table: 7,
    ...fast,
    parts: 32,
    cells: 32,
    rows: {
      5: "1.762 2.271 2.127",
      7: "5.886 6.148 6.081",
      9: "8.817 8.285 8.587",
      11: "10.744 10.385 10.542",
    },
  },
  {
    table: 10,
    ...peak,
    parts: 2,
    cells: 32,
    rows: {
      3: "1.350 0.813 1.066",
      5: "3.053 2.389 2.633",
      7: "4.312 3.818 4.070",
      9: "5.449 5.094 5.355",
      11: "6.920 6.246 6.480",
    },
  },
  {
    table: 10,
    ...peak,
    parts: 32,
    cells: 32,
    rows: {
      3: "2.063 1.467 1.603",
      5: "3.760 3.048 3.253",
      7: "5.274 4.172 4.619",
      9: "6.726 5.206 5.822",
      11: "7.624 6.356 6.898",
    },
  },
];
