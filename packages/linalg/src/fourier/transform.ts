import { sizeOfShape } from "@farfield/core/internal";
import { transformByChirp } from "./bluestein.js";
import { hasSmallFactors } from "./lengths.js";
import { transformSmooth, type AxisTransform } from "./smooth.js";

/** scale Σ_j x_j exp(∓2πi jk / n) along one axis, of any length. Nothing is checked. */
export function transformAxis(axis: AxisTransform): void {
  (hasSmallFactors(axis.length) ? transformSmooth : transformByChirp)(axis);
}

export interface TableTransform extends Omit<AxisTransform, "length" | "inner"> {
  /** The last axis varies fastest. The arrays may hold several such tables, one after another. */
  readonly shape: readonly number[];
}

/** The transform along every axis of a complex table. */
export function transformTable({ from, to, shape, inverse, scale }: TableTransform): void {
  let inner = 1;
  for (const length of shape.toReversed()) {
    if (length === 1) continue;
    transformAxis({
      from: inner === 1 ? from : to,
      to,
      length,
      inner,
      inverse,
      scale: inner === 1 ? scale : 1,
    });
    inner *= length;
  }
  if (inner === 1) transformSmooth({ from, to, length: 1, inner, inverse, scale });
}

/** Transforms one complex table in place. The inverse divides by its size, and so undoes the forward transform. */
export function transformInPlace(values: Float64Array, shape: readonly number[], inverse: boolean): void {
  transformTable({ from: values, to: values, shape, inverse, scale: inverse ? 1 / sizeOfShape(shape) : 1 });
}
