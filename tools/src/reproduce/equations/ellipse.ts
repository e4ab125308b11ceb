/** The boundary that the notes on integral equations are checked on. */
import { parametricCurve, type Curve } from "@farfield/boundary";

export const ellipse = (): Curve => parametricCurve((t) => [2 * Math.cos(t), Math.sin(t)]);

/** Re e^z. */
export const harmonic = (x: number, y: number): number => Math.exp(x) * Math.cos(y);

/** The matrix of a linear map, by rows. */
export function matrixOf(size: number, apply: (x: Float64Array) => Float64Array): number[][] {
  const columns = Array.from({ length: size }, (_, j) => apply(new Float64Array(size).fill(1, j, j + 1)));
  return columns.map((_, i) => columns.map((column) => column[i]));
}
