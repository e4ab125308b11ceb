import { checkInteger, checkShape, invalidArgument, sizeOfShape } from "@farfield/core/internal";

/** The lengths of an array's axes. Its entries are stored row by row: the last index varies fastest. */
export type Shape = readonly number[];

/** An array seen from one axis: `lines` × `length` × `width` numbers. */
export interface AxisView {
  readonly lines: number;
  readonly length: number;
  readonly width: number;
}

const MAX_AXES = 3;

export function describeShape(shape: Shape): string {
  return shape.join(" × ");
}

export function viewAlong(shape: Shape, axis: number): AxisView {
  return {
    lines: sizeOfShape(shape.slice(0, axis)),
    length: shape[axis],
    width: sizeOfShape(shape.slice(axis + 1)),
  };
}

/** The shape that a caller gave for these values, or else that of a plain signal. */
export function shapeOf(name: string, values: Float64Array, shape: unknown): Shape {
  if (values.length === 0) throw invalidArgument(`the length of ${name}`, 0, "at least 1");
  const checked = checkShape("shape", shape ?? [values.length]);
  if (sizeOfShape(checked) === values.length) return checked;
  throw invalidArgument(
    `the length of ${name}`,
    values.length,
    `${sizeOfShape(checked)}, for a shape of ${describeShape(checked)}`,
  );
}

/** The axes to transform: all by default. A negative one counts from the last. */
export function checkAxes(given: unknown, shape: Shape): number[] {
  const axes = given ?? [...shape.keys()];
  if (!Array.isArray(axes)) throw invalidArgument("axes", axes, "a list of axes");
  if (axes.length < 1 || axes.length > MAX_AXES) {
    throw invalidArgument("the number of axes to transform", axes.length, "1, 2 or 3; choose them with axes");
  }
  const rank = shape.length;
  const checked = Array.from(
    axes,
    (axis, k) => (checkInteger(`axes[${k}]`, axis, -rank, rank - 1) + rank) % rank,
  );
  const repeated = checked.findIndex((axis, k) => checked.indexOf(axis) < k);
  if (repeated >= 0)
    throw invalidArgument(`axes[${repeated}]`, axes[repeated], "an axis that is not yet in the list");
  return checked;
}

/** The places of all the entries whose indices are 0 but along these axes, with the last of them varying fastest. */
function placesAlong(shape: Shape, axes: readonly number[]): Float64Array {
  let places = new Float64Array(1);
  for (const axis of axes) {
    const { length, width } = viewAlong(shape, axis);
    const outer = places;
    places = new Float64Array(outer.length * length).map(
      (_, i) => outer[Math.floor(i / length)] + (i % length) * width,
    );
  }
  return places;
}

/** Replaces each slice that spans `axes` by what `change` makes of it. Neither modifies its argument. */
export function mapSlices(
  values: Float64Array,
  shape: Shape,
  axes: readonly number[],
  change: (slice: Float64Array) => Float64Array,
): Float64Array {
  if (axes.length === shape.length && axes.every((axis, k) => axis === k)) return change(values);
  const others = [...shape.keys()].filter((axis) => !axes.includes(axis));
  const places = placesAlong(shape, axes);
  const result = new Float64Array(values.length);
  for (const start of placesAlong(shape, others)) {
    const changed = change(places.map((place) => values[start + place]));
    places.forEach((place, i) => (result[start + place] = changed[i]));
  }
  return result;
}
