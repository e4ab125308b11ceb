/** A figure from a paper, beside ours. */
export interface Comparison {
  readonly figure: string;
  readonly expected: number;
  readonly measured: number;
  readonly ok: boolean;
}

export interface Request {
  /** For a paper with tables of grids: the sides to run, in place of the smallest. */
  readonly sides?: readonly number[];
}

export interface Paper {
  /** Authors and year. */
  readonly name: string;
  /** Which of its subjects this covers, where it has several entries. */
  readonly part?: string;
  /** Where our set-up differs from the paper's, and what is left out. */
  readonly notes: readonly string[];
  readonly compare: (request?: Request) => Iterable<Comparison>;
}

/** An error that depends on random input or on the implementation: ours may be ten times the printed one. */
export function errorFigure(figure: string, expected: number, measured: number): Comparison {
  return { figure, expected, measured, ok: measured <= 10 * expected };
}

/** A bound that a paper proves, or a tolerance that was asked for: ours must not exceed it. */
export function boundFigure(figure: string, expected: number, measured: number): Comparison {
  return { figure, expected, measured, ok: measured <= expected };
}

/** A deterministic value, which must match in every digit of `printed`, as in "1.62e-3". */
export function exactFigure(figure: string, printed: string, measured: number): Comparison {
  const digits = printed.replace(/e.*|\D/g, "").replace(/^0+/, "").length;
  const expected = Number(printed);
  return { figure, expected, measured, ok: Number(measured.toPrecision(digits)) === expected };
}

/** A deterministic value that misses its last digit by one, for a cause that the paper's notes give. */
export function lastDigitFigure(figure: string, printed: string, measured: number): Comparison {
  const [mantissa, exponent = "0"] = printed.split("e");
  const unit = 10 ** (Number(exponent) - (mantissa.split(".").at(1)?.length ?? 0));
  const expected = Number(printed);
  const ok = Math.round(Math.abs(measured - expected) / unit) <= 1;
  return { figure: `${figure}, to one in the last digit`, expected, measured, ok };
}

/** A whole table in one row: the largest difference between its k-th entry and ours, beside the most that is allowed. */
export function largestDifference(
  figure: string,
  printed: readonly number[],
  ours: (k: number) => number,
  allowed: number,
): Comparison {
  const measured = Math.max(...printed.map((value, k) => Math.abs(ours(k) - value)));
  return { figure: `${figure}, largest difference`, expected: allowed, measured, ok: measured <= allowed };
}
