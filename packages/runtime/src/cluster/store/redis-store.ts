import { ByteReader, copyBytes, type Encoded } from "../protocol/codec.js";
import type { Span } from "../protocol/messages.js";
import { keys } from "../protocol/names.js";
import type { Link } from "../redis/link.js";
import type { Extent, RunStore, Store } from "./store.js";

/** Values of several MiB move four times more slowly, and 1 MiB is the lowest limit that Redis can be given. */
const CHUNK = 2 ** 19;
/** Fields that one command removes. */
const REMOVED_AT_ONCE = 1000;
/** The field that tells each server's place in the store. */
const MARK = "place";

interface Chunk {
  readonly field: string;
  readonly server: number;
  /** Its range within the span. */
  readonly begin: number;
  readonly end: number;
}

type FilledChunk = Chunk & { readonly bytes: Uint8Array };

/** Groups small chunks, up to the size of a full one. */
function* batches<T extends Chunk>(chunks: readonly T[]): Generator<T[]> {
  let batch: T[] = [];
  let size = 0;
  for (const chunk of chunks) {
    if (size + chunk.end - chunk.begin > CHUNK) {
      yield batch;
      batch = [];
      size = 0;
    }
    batch.push(chunk);
    size += chunk.end - chunk.begin;
  }
  if (batch.length > 0) yield batch;
}

/** A run's chunks are the fields of one hash on each server, so they expire and are removed together. */
class RedisRunStore implements RunStore {
  readonly #links: readonly Link[];
  readonly #key: string;
  readonly #life: number;

  constructor(links: readonly Link[], run: string, expirySeconds: number) {
    this.#links = links;
    this.#key = keys.data(run);
    this.#life = Math.ceil(1000 * expirySeconds);
  }

  async renew(): Promise<void> {
    await Promise.all(this.#links.map((link, server) => this.#set(link, [MARK, this.#place(server)])));
  }

  async exists(): Promise<boolean> {
    const marks = await Promise.all(this.#links.map((link) => link.call(link.redis.hget(this.#key, MARK))));
    return marks.every((mark, server) => mark === this.#place(server));
  }

  async write(parts: Encoded, spans: readonly Span[]): Promise<void> {
    const chunks = spans.flatMap((span) => this.#chunksOf(span).map((chunk) => ({ ...chunk, span })));
    // Each server gets its chunks in order, so a reader of its own need only pass over the others'.
    const readers = this.#links.map(() => new ByteReader(parts));
    await this.#inBatches(chunks, (link, batch) => {
      const fields = batch.flatMap(({ field, server, span, begin, end }) => {
        const { buffer, byteOffset, length } = readers[server].read(span.offset + begin, end - begin);
        // ioredis would send any other view as text.
        return [field, Buffer.from(buffer, byteOffset, length)];
      });
      return this.#set(link, fields);
    });
  }

  read(extents: readonly Extent[]): Promise<void> {
    return this.#inBatches(this.#fill(extents), async (link, batch) => {
      const found = await link.call(link.redis.hmgetBuffer(this.#key, ...batch.map(({ field }) => field)));
      for (const [index, { bytes }] of batch.entries()) {
        if (found[index]?.length === bytes.length) copyBytes(found[index], bytes);
      }
    });
  }

  async remove(spans: readonly Span[]): Promise<void> {
    const chunks = spans.flatMap((span) => this.#chunksOf(span));
    const removeFrom = async (link: Link, server: number): Promise<void> => {
      const fields = chunks.filter((chunk) => chunk.server === server).map(({ field }) => field);
      while (fields.length > 0)
        await link.call(link.redis.hdel(this.#key, ...fields.splice(-REMOVED_AT_ONCE)));
    };
    await Promise.all(this.#links.map(removeFrom));
  }

  async destroy(): Promise<void> {
    await Promise.all(this.#links.map((link) => link.call(link.redis.unlink(this.#key))));
  }

  #place(server: number): string {
    return `${server + 1} of ${this.#links.length}`;
  }

  async #set(link: Link, fields: (string | Buffer)[]): Promise<void> {
    await link.call(
      Promise.all([link.redis.hset(this.#key, ...fields), link.redis.pexpire(this.#key, this.#life)]),
    );
  }

  /** A blob's chunks go round the servers, starting at one that depends on its call. */
  #chunksOf({ blob, offset, length }: Span): Chunk[] {
    return Array.from({ length: Math.ceil(length / CHUNK) }, (_, index) => {
      const begin = index * CHUNK;
      const server = (parseInt(blob) + Math.floor((offset + begin) / CHUNK)) % this.#links.length;
      return { field: `${blob}@${offset + begin}`, server, begin, end: Math.min(begin + CHUNK, length) };
    });
  }

  #fill(extents: readonly Extent[]): FilledChunk[] {
    return extents.flatMap(({ span, bytes }) =>
      this.#chunksOf(span).map((chunk) => ({ ...chunk, bytes: bytes.subarray(chunk.begin, chunk.end) })),
    );
  }

  async #inBatches<T extends Chunk>(
    chunks: T[],
    send: (link: Link, batch: T[]) => Promise<unknown>,
  ): Promise<void> {
    const serve = async (link: Link, server: number): Promise<void> => {
      for (const batch of batches(chunks.filter((chunk) => chunk.server === server))) await send(link, batch);
    };
    await Promise.all(this.#links.map(serve));
  }
}

export function redisStore(links: readonly Link[]): Store {
  return {
    names: links.map((link) => link.address.name),
    forRun: (run, expirySeconds) => new RedisRunStore(links, run, expirySeconds),
  };
}
