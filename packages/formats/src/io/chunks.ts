/** A stream of bytes, to be read once. Its chunks are never reused, so a reader may keep them. */
export interface Chunks {
  /** A copy of the first 64 KiB, or of all there is, for telling what the stream holds. */
  readonly head: Buffer;
  /** Every byte, those of `head` included. */
  readonly all: AsyncIterable<Buffer>;
}

const HEAD_BYTES = 2 ** 16;

/** Looks at the start of `source` without using it up. */
export async function peek(source: AsyncGenerator<Buffer>): Promise<Chunks> {
  const first: Buffer[] = [];
  let length = 0;
  while (length < HEAD_BYTES) {
    const next = await source.next();
    if (next.done) break;
    first.push(next.value);
    length += next.value.length;
  }
  async function* all(): AsyncGenerator<Buffer> {
    try {
      yield* first.splice(0);
      yield* source;
    } finally {
      await source.return(undefined);
    }
  }
  return { head: Buffer.concat(first, Math.min(length, HEAD_BYTES)), all: all() };
}
