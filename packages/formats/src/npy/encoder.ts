import { endianness } from "node:os";
import { NPY_MAGIC } from "../io/magic.js";
import type { Encoder } from "../table/encoder.js";

export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** The header, of version 1.0, for an array in C order and this machine's byte order. `type` is like "f8". */
export function npyHeader(shape: readonly number[], type: string): Buffer {
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const entries = `{'descr': '${endianness() === "LE" ? "<" : ">"}${type}', 'fortran_order': False, 'shape': (${tuple}), }`;
  const lead = `${NPY_MAGIC}\x01\0\0\0`;
  // Padding makes the data start at a multiple of 64 bytes.
  const length = 64 * Math.ceil((lead.length + entries.length + 1) / 64);
  const header = Buffer.from(`${(lead + entries).padEnd(length - 1)}\n`, "latin1");
  header.writeUInt16LE(length - lead.length, lead.length - 2);
  return header;
}

/** Encodes doubles, or pairs of them as complex numbers. They go out as they lie in memory. */
export function npyEncoder(shape: readonly number[], complex = false): Encoder {
  return { header: npyHeader(shape, complex ? "c16" : "f8"), encode: bytesOf };
}
