/** Checks of the arrays that a caller gives to be overwritten. */
import { checkOptions, invalidArgument, sizeOfShape } from "@farfield/core/internal";
import { bandsOf, type Bands, type Pyramid } from "./pyramid.js";

function overlap(a: Float64Array, b: Float64Array): boolean {
  if (a.buffer !== b.buffer) return false;
  return a.byteOffset < b.byteOffset + b.byteLength && b.byteOffset < a.byteOffset + a.byteLength;
}

export function checkArrayToFill(
  name: string,
  array: unknown,
  length: number,
  others: readonly Float64Array[],
): Float64Array {
  if (!(array instanceof Float64Array)) throw invalidArgument(name, array, "a Float64Array");
  if (array.length !== length) throw invalidArgument(`the length of ${name}`, array.length, String(length));
  if (!others.some((other) => overlap(array, other))) return array;
  throw invalidArgument(name, array, "an array that shares no memory with the others");
}

/** The bands of `into`, if there is one, in the pyramid's order. */
export function checkBandsToFill(into: unknown, pyramid: Pyramid, signal: Float64Array): Bands | undefined {
  if (into === undefined) return undefined;
  if (typeof into !== "object" || into === null || !("bands" in into)) {
    throw invalidArgument("into", into, "an earlier result of the same transform");
  }
  const expected = bandsOf(pyramid);
  const names = expected.map(({ name }) => name);
  checkOptions("into.bands", into.bands, names);
  const bands: Bands = {};
  for (const { name, shape } of expected) {
    const others = [signal, ...Object.values(bands)];
    bands[name] = checkArrayToFill(
      `into.bands.${name}`,
      (into.bands as Bands)[name],
      sizeOfShape(shape),
      others,
    );
  }
  return bands;
}
