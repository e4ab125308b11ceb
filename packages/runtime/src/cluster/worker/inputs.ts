import type { Allocate } from "@farfield/core/internal";
import { parseJson, readsSchema, type Order } from "../protocol/messages.js";
import { fetchPieces, isIntact } from "../store/blob.js";
import type { RunStore } from "../store/store.js";
import type { Copy, Holding } from "./holding.js";
import { carve, type OrderBuffers } from "./order-buffers.js";
import type { PackedInput, PackedRead } from "./packed-task.js";

interface Means {
  readonly holding: Holding;
  readonly runStore: RunStore;
  readonly buffers: OrderBuffers;
  /** For what does not fit in the buffers, or is to outlast the order. */
  readonly allocate: Allocate;
}

interface Gathered {
  readonly input: PackedInput;
  /** The stored values that others will read too, by name, to be kept once they have passed their check. */
  readonly copies: [string, Copy][];
}

/** An order's input for a thread, or the positions of the reads that are missing. */
export async function gatherInput(
  order: Order,
  { holding, runStore, buffers, allocate }: Means,
): Promise<Gathered | number[]> {
  const inBuffer = carve(buffers.inbound);
  const reserve = (length: number): Uint8Array => inBuffer(length) ?? allocate(Uint8Array, length);
  const [input, list] = await fetchPieces(runStore, [order.input, order.reads], reserve);
  if (!isIntact(input, order.input.checksum) || !isIntact(list, order.reads.checksum)) return [];
  const pieces = parseJson(readsSchema, Buffer.from(list).toString());
  if (pieces === undefined) throw new Error("the order's list of reads is malformed");

  const reads: PackedRead[] = [];
  const missing: number[] = [];
  const wanted = pieces.flatMap((piece, at) => {
    const { name, checksum, span, inline } = piece;
    const copy = holding.copyOf(name);
    if (copy?.checksum === checksum) reads[at] = { bytes: copy.bytes };
    else if (span !== undefined || inline !== undefined) return { ...piece, at };
    else if (holding.has(name)) reads[at] = { resident: holding.get(name) };
    else missing.push(at);
    return [];
  });
  if (missing.length > 0) return missing;

  const fetched = await fetchPieces(runStore, wanted, (length, { keep }) =>
    keep ? allocate(Uint8Array, length) : reserve(length),
  );
  const copies: Gathered["copies"] = [];
  for (const [index, { name, checksum, keep, at }] of wanted.entries()) {
    const read = { bytes: fetched[index], checksum };
    reads[at] = read;
    if (keep) copies.push([name, read]);
  }
  return { input: { call: order.call, input, reads, buffers }, copies };
}
