import { allocateShared } from "../../memory/shared.js";
import { aligned } from "../protocol/codec.js";

/** Pages that are never touched cost nothing. */
const BUFFER_BYTES = 2 ** 25;

/**
 * The shared memory in which an order's bytes reach its thread and leave it. The next order uses it again: fresh
 * memory is slow to touch, and can be freed only by a collection on every thread.
 */
export interface OrderBuffers {
  readonly inbound: Uint8Array;
  readonly outbound: Uint8Array;
}

export function createOrderBuffers(): OrderBuffers {
  return {
    inbound: allocateShared(Uint8Array, BUFFER_BYTES),
    outbound: allocateShared(Uint8Array, BUFFER_BYTES),
  };
}

/** Hands out room from its start on, with whatever it holds. It gives nothing for what does not fit. */
export function carve(room: Uint8Array): (length: number) => Uint8Array | undefined {
  let used = 0;
  return (length) => {
    if (used + length > room.length) return undefined;
    // The same value may have lain here before, and would hide that the store has lost it.
    const bytes = room.subarray(used, used + length).fill(0, 0, 8);
    used += aligned(length);
    return bytes;
  };
}
