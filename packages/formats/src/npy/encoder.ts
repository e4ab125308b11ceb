import type { Encoder } from "../table/encoder.js";
import { NPY_MAGIC } from "./magic.js";

/** Encodes doubles in C order as version 1.0. They go out as they lie in memory, in this machine's byte order. */
export function npyEncoder(shape: readonly number[]): Encoder {
  const littleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const entries = `{'descr': '${littleEndian ? "<" : ">"}f8', 'fortran_order': False, 'shape': (${tuple}), }`;
  const lead = `${NPY_MAGIC}\x01\0\0\0`;
  // Padding makes the data start at a multiple of 64 bytes.
  const length = 64 * Math.ceil((lead.length + entries.length + 1) / 64);
  const header = Buffer.from(`${(lead + entries).padEnd(length - 1)}\n`, "latin1");
  header.writeUInt16LE(length - lead.length, lead.length - 2);
  return { header, encode: (rows) => new Uint8Array(rows.buffer, rows.byteOffset, rows.byteLength) };
}
