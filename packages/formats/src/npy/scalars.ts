/** Reads one number at a byte offset. */
export type ReadScalar = (view: DataView, at: number, littleEndian: boolean) => number;

/** One of NumPy's types that has no fields, such as "<f8". */
export interface Scalar {
  /** As the header spells it. */
  readonly code: string;
  readonly bytes: number;
  readonly littleEndian: boolean;
  /** Present for the real numeric types. */
  readonly read?: ReadScalar;
}

export const readFloat64: ReadScalar = (view, at, littleEndian) => view.getFloat64(at, littleEndian);

function readFloat16(view: DataView, at: number, littleEndian: boolean): number {
  const bits = view.getUint16(at, littleEndian);
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  let size = exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  if (exponent === 31) size = fraction === 0 ? Infinity : NaN;
  return bits >> 15 ? -size : size;
}

/** The 80-bit long double of x86, padded to `bytes`. NaN for a pattern that is no such number. */
function longDoubleReader(bytes: number): ReadScalar {
  return (view, at, littleEndian) => {
    const significand = view.getBigUint64(littleEndian ? at : at + bytes - 8, littleEndian);
    const top = view.getUint16(littleEndian ? at + 8 : at + bytes - 10, littleEndian);
    const exponent = top & 0x7fff;
    if (exponent > 0 !== significand >> 63n > 0n) return NaN;
    const size = Number(significand) * 2 ** -63 * 2 ** (exponent - 16383);
    return top >> 15 ? -size : size;
  };
}

const readers = new Map<string, ReadScalar>([
  ["f2", readFloat16],
  ["f4", (view, at, littleEndian) => view.getFloat32(at, littleEndian)],
  ["f8", readFloat64],
  ["f12", longDoubleReader(12)],
  ["f16", longDoubleReader(16)],
  ["i1", (view, at) => view.getInt8(at)],
  ["i2", (view, at, littleEndian) => view.getInt16(at, littleEndian)],
  ["i4", (view, at, littleEndian) => view.getInt32(at, littleEndian)],
  ["i8", (view, at, littleEndian) => Number(view.getBigInt64(at, littleEndian))],
  ["u1", (view, at) => view.getUint8(at)],
  ["u2", (view, at, littleEndian) => view.getUint16(at, littleEndian)],
  ["u4", (view, at, littleEndian) => view.getUint32(at, littleEndian)],
  ["u8", (view, at, littleEndian) => Number(view.getBigUint64(at, littleEndian))],
  ["b1", (view, at) => (view.getUint8(at) === 0 ? 0 : 1)],
]);

/** The type that `code` spells, if it has a fixed size. */
export function parseScalar(code: string): Scalar | undefined {
  const match = /^([<>|=]?)([biufcmMSaUV])(\d{1,9})(?:\[\w+\])?$/.exec(code);
  if (!match) return undefined;
  const [, order, kind, size] = match;
  const bytes = Number(size) * (kind === "U" ? 4 : 1);
  return { code, bytes, littleEndian: order !== ">", read: readers.get(kind + size) };
}

/** The type of the real and of the imaginary part, if the scalar is complex. */
export function halfOfComplex({ code, bytes }: Scalar): Scalar | undefined {
  return /c\d+$/.test(code) ? parseScalar(code.replace(/c\d+$/, `f${bytes / 2}`)) : undefined;
}

export function isLongDouble({ code }: Scalar): boolean {
  return /f1[26]$/.test(code);
}
