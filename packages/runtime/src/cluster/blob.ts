import { FarfieldError } from "@farfield/core";
import { checksumOf, copyBytes, lengthOf, type Encoded } from "./codec.js";
import type { Piece, Span } from "./protocol.js";
import type { Shelf } from "./store/store.js";

/** Values of up to this many bytes, such as empty slices, travel in the messages and never meet the store. */
const TINY = 256;
/** The longest byte array of Node 20. */
const LARGEST_BLOB = 2 ** 32;

/** Values laid end to end, to be stored at one go and read one by one. */
export interface Blob {
  readonly bytes: Uint8Array;
  readonly pieces: Piece[];
}

/** Gives room for so many bytes, at a multiple of 8. What it holds is arbitrary. */
export type Reserve = (length: number) => Uint8Array;

export const reservePlain: Reserve = (length) => new Uint8Array(length);

export function spansOf(pieces: readonly Piece[]): Span[] {
  return pieces.flatMap((piece) => piece.span ?? []);
}

export function packBlob(name: string, values: readonly Encoded[], reserve: Reserve, tiny = TINY): Blob {
  const total = values.map(lengthOf).reduce((sum, length) => sum + (length > tiny ? length : 0), 0);
  if (total > LARGEST_BLOB) {
    throw new FarfieldError("TOO_LARGE", `a value has ${total} bytes; a cluster takes up to ${LARGEST_BLOB}`);
  }
  const bytes = reserve(total);
  let end = 0;
  const pieces = values.map((encoded): Piece => {
    const length = lengthOf(encoded);
    if (length <= tiny)
      return { checksum: checksumOf(encoded), inline: Buffer.concat(encoded).toString("base64") };
    const offset = end;
    for (const part of encoded) {
      copyBytes(part, bytes, end);
      end += part.length;
    }
    return { checksum: checksumOf([bytes.subarray(offset, end)]), span: { blob: name, offset, length } };
  });
  return { bytes, pieces };
}

export async function storeBlob(shelf: Shelf, blob: Blob): Promise<void> {
  if (blob.bytes.length > 0) await shelf.write(blob.bytes, spansOf(blob.pieces));
}

/** The bytes of each piece. They must pass {@link isIntact} before any use. */
export async function fetchPieces<P extends Piece>(
  shelf: Shelf,
  pieces: readonly P[],
  reserve: (length: number, piece: P) => Uint8Array,
): Promise<Uint8Array[]> {
  const fetched = pieces.map((piece) =>
    piece.span
      ? reserve(piece.span.length, piece)
      : new Uint8Array(Buffer.from(piece.inline ?? "", "base64")),
  );
  await shelf.read(pieces.flatMap(({ span }, index) => (span ? { span, bytes: fetched[index] } : [])));
  return fetched;
}

export function isIntact(bytes: Uint8Array, checksum: string): boolean {
  return checksumOf([bytes]) === checksum;
}
