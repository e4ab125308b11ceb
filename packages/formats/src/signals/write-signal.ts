import { invalidArgument } from "@farfield/core/internal";
import { extensionOf } from "../io/extension.js";
import { encodeNpz } from "../npy/archive.js";
import { npyEncoder } from "../npy/encoder.js";
import { encodeInBlocks, type Encoder } from "../table/encoder.js";
import { encoderFor } from "../table/write-table.js";
import type { Signal } from "./read-signal.js";

function* encodeAll(encoder: Encoder, values: Float64Array, width: number): Generator<Uint8Array> {
  yield encoder.header;
  yield* encodeInBlocks(encoder, values, width);
}

/** Only named columns get a header, so that an image is read again as one. */
function encodeText(path: string, { shape, values, columns }: Signal): Iterable<Uint8Array> {
  if (shape.length > 2)
    throw invalidArgument("the output file", path, `.npy or .npz for an array of ${shape.length} axes`);
  const [rows, width = 1] = shape;
  const encoder = encoderFor(path, { columns: columns ?? new Array<string>(width).fill(""), rows });
  return encodeAll(columns ? encoder : { ...encoder, header: new Uint8Array() }, values, width);
}

/** The encoder of the format that `path` names. An `.npz` file gets one array, "data". */
export function signalEncoder(path: string): (signal: Signal) => Iterable<Uint8Array> {
  switch (extensionOf(path).extension) {
    case ".npy":
      return ({ shape, values }) => encodeAll(npyEncoder(shape), values, 1);
    case ".npz":
      return ({ shape, values }) => encodeNpz([{ name: "data", shape, type: "f8", data: values }]);
    case ".csv":
    case ".tsv":
    case ".txt":
      return (signal) => encodeText(path, signal);
    default:
      throw invalidArgument("the output file", path, "a name that ends in .csv, .tsv, .txt, .npy or .npz");
  }
}
