import { checkMemory } from "../limits.js";
import { invalidFile, quote } from "../messages.js";
import type { NpyArray } from "./array.js";
import { convert } from "./convert.js";
import { describeShape } from "./header.js";
import { halfOfComplex, type Scalar } from "./scalars.js";

/** A whole array of finite numbers, row by row. */
export interface RealArray {
  readonly shape: readonly number[];
  readonly values: Float64Array;
}

/** Complex values interleave their real and imaginary parts. */
export interface NumberArray extends RealArray {
  readonly complex: boolean;
}

/** Numbers converted at a time. */
const BLOCK = 2 ** 15;

/** The type of each real number in the array: for a complex type, that of its halves. */
function partType({ path, header }: NpyArray): Scalar {
  if (header.structured) throw invalidFile(path, "holds records with named fields; expected plain numbers");
  const { scalar } = header.fields[0];
  const part = halfOfComplex(scalar) ?? scalar;
  if (!part.read) throw invalidFile(path, `has the type ${quote(scalar.code)}; expected numbers`);
  return part;
}

/** The subscripts of the element at a position of the file. */
function subscriptsOf(position: number, shape: readonly number[], fortranOrder: boolean): number[] {
  let rest = position;
  const subscripts = (fortranOrder ? shape : shape.toReversed()).map((length) => {
    const subscript = rest % length;
    rest = (rest - subscript) / length;
    return subscript;
  });
  return fortranOrder ? subscripts : subscripts.reverse();
}

/** Reorders elements of `width` numbers, so that the last subscript is the fastest instead of the first. */
function toCOrder(values: Float64Array, shape: readonly number[], width: number): Float64Array {
  const reordered = new Float64Array(values.length);
  let to = 0;
  function copy(axis: number, from: number, stride: number): void {
    if (axis === shape.length) for (let part = 0; part < width; part++) reordered[to++] = values[from + part];
    else for (let i = 0; i < shape[axis]; i++) copy(axis + 1, from + i * stride, stride * shape[axis]);
  }
  if (values.length > 0) copy(0, 0, width);
  return reordered;
}

/** Reads an array of any numeric type as doubles. */
export function readNumbers(array: NpyArray): NumberArray {
  const MOST_DIMENSIONS = 64;
  const { path, header } = array;
  const { shape, fortranOrder } = header;
  if (shape.length > MOST_DIMENSIONS) throw invalidFile(path, `has ${shape.length} dimensions`);
  const part = partType(array);
  const width = header.itemBytes / part.bytes;
  const length = header.dataBytes / part.bytes;
  checkMemory(path, `the shape ${describeShape(header)}`, 8 * length);

  const values = new Float64Array(length);
  const block = new Uint8Array(Math.min(BLOCK, length) * part.bytes);
  const view = new DataView(block.buffer);
  for (let first = 0; first < length; first += BLOCK) {
    const count = Math.min(BLOCK, length - first);
    array.readAt(block.subarray(0, count * part.bytes), first * part.bytes);
    const bad = convert(view, { first: 0, step: part.bytes }, part, values, { first, step: 1 }, count);
    if (bad < 0) continue;
    const subscripts = subscriptsOf(Math.floor((first + bad) / width), shape, fortranOrder);
    const value = part.read?.(view, bad * part.bytes, part.littleEndian);
    throw invalidFile(path, `element [${subscripts.join(", ")}] holds ${value}; expected a finite number`);
  }
  return { shape, complex: width === 2, values: fortranOrder ? toCOrder(values, shape, width) : values };
}

export function readRealArray(array: NpyArray): RealArray {
  const { shape, complex, values } = readNumbers(array);
  if (complex)
    throw invalidFile(array.path, "is complex; save its real and imaginary parts as separate arrays");
  if (values.length === 0) throw invalidFile(array.path, "has no numbers");
  // MATLAB's arrays of one number reach NumPy with no axis.
  return { shape: shape.length === 0 ? [1] : shape, values };
}
