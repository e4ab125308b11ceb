import { FarfieldError } from "@farfield/core";
import { checksumOf, joinBytes, lengthOf, type Encoded } from "../protocol/codec.js";
import type { Piece, Span } from "../protocol/messages.js";
import { TINY } from "../protocol/sizes.js";
import type { RunStore } from "./store.js";

/** The longest byte array of Node 20. */
const LARGEST_VALUE = 2 ** 32;

/** Values laid end to end, to be stored at one go and read one by one. */
export interface Blob {
  readonly parts: Encoded;
  readonly pieces: Piece[];
}

export function reservePlain(length: number): Uint8Array {
  return new Uint8Array(length);
}

export function spansOf(pieces: readonly Piece[]): Span[] {
  return pieces.flatMap((piece) => piece.span ?? []);
}

/**
 * Copies the values into one array, if `reserve` gives room for them. Otherwise the blob is made of their own
 * parts, so that a large one costs no memory, nor one of many excerpts of the same rows.
 */
export function packBlob(
  name: string,
  values: readonly Encoded[],
  reserve: (length: number) => Uint8Array | undefined,
  tiny = TINY,
): Blob {
  const stored = values
    .filter((encoded) => lengthOf(encoded) > tiny)
    .flat()
    .filter((part) => part.length > 0);
  const room = stored.length > 0 ? reserve(lengthOf(stored)) : undefined;
  if (room) joinBytes(stored, room);
  let end = 0;
  const pieces = values.map((encoded): Piece => {
    const length = lengthOf(encoded);
    if (length > LARGEST_VALUE) {
      throw new FarfieldError(
        "TOO_LARGE",
        `a value has ${length} bytes; a cluster takes up to ${LARGEST_VALUE}`,
      );
    }
    if (length <= tiny)
      return { checksum: checksumOf(encoded), inline: Buffer.concat(encoded).toString("base64") };
    const span = { blob: name, offset: end, length };
    end += length;
    return { checksum: checksumOf(room ? [room.subarray(span.offset, end)] : encoded), span };
  });
  return { parts: room ? [room] : stored, pieces };
}

export async function storeBlob(runStore: RunStore, blob: Blob): Promise<void> {
  if (blob.parts.length > 0) await runStore.write(blob.parts, spansOf(blob.pieces));
}

/** The bytes of each piece. They must pass {@link isIntact} before any use. */
export async function fetchPieces<P extends Piece>(
  runStore: RunStore,
  pieces: readonly P[],
  reserve: (length: number, piece: P) => Uint8Array,
): Promise<Uint8Array[]> {
  const fetched = pieces.map((piece) =>
    piece.span
      ? reserve(piece.span.length, piece)
      : new Uint8Array(Buffer.from(piece.inline ?? "", "base64")),
  );
  await runStore.read(pieces.flatMap(({ span }, index) => (span ? { span, bytes: fetched[index] } : [])));
  return fetched;
}

export function isIntact(bytes: Uint8Array, checksum: string): boolean {
  return checksumOf([bytes]) === checksum;
}
