// Runs on a worker's threads, so that checking and encoding scale with them and never delay a lock.
import type { OutputKind, Task, TaskContext } from "@farfield/core/internal";
import { copyOut } from "../../memory/shared.js";
import { checksumOf, decode, encode } from "../protocol/codec.js";
import { blobName } from "../protocol/names.js";
import { isIntact, packBlob, type Blob } from "../store/blob.js";
import { carve, type OrderBuffers } from "./order-buffers.js";

/** Bytes that have passed their check before come with no checksum. */
export type PackedRead =
  { readonly bytes: Uint8Array; readonly checksum?: string } | { readonly resident: unknown };

export interface PackedInput {
  readonly call: number;
  /** The encoded input, with stand-ins for the reads. */
  readonly input: Uint8Array;
  readonly reads: readonly PackedRead[];
  readonly buffers: OrderBuffers;
}

export interface PackedOutput extends Blob {
  /** The items of a resident output. */
  readonly residents: readonly unknown[];
  readonly isInBuffer: boolean;
}

export type PackedResult =
  { readonly damaged: number[] } | { readonly outputs: PackedOutput[]; readonly seconds: number };

function runPacked(
  task: Task,
  { call, input, reads, buffers }: PackedInput,
  context: TaskContext,
): PackedResult {
  const damaged = reads.flatMap((read, at) =>
    "bytes" in read && read.checksum !== undefined && !isIntact(read.bytes, read.checksum) ? at : [],
  );
  if (damaged.length > 0) return { damaged };
  const values = reads.map((read) => ("bytes" in read ? decode(read.bytes) : read.resident));

  const start = performance.now();
  const result = task.run(decode(input, values) as never, context) as Record<string, unknown>;
  const seconds = (performance.now() - start) / 1000;

  const reserve = carve(buffers.outbound);
  const outputs = Object.entries<OutputKind>(task.outputs).map(([name, kind], output): PackedOutput => {
    const items = kind.list ? (result[name] as unknown[]) : [result[name]];
    const encoded = items.map(encode);
    if (!kind.resident) {
      const blob = packBlob(blobName(call, output), encoded, reserve);
      return { ...blob, residents: [], isInBuffer: blob.parts.at(0)?.buffer === buffers.outbound.buffer };
    }
    const pieces = encoded.map((item) => ({ checksum: checksumOf(item) }));
    // A resident value may be a part of the input, whose buffer the next order uses again.
    const residents = copyOut(
      items,
      ({ buffer }) => buffer === buffers.inbound.buffer,
      context.allocate,
    ) as unknown[];
    return { parts: [], pieces, residents, isInBuffer: false };
  });
  return { outputs, seconds };
}

/** The task as one that takes and gives bytes. */
export function packed(task: Task): Task {
  return {
    name: task.name,
    outputs: {},
    run: (input: PackedInput, context) => runPacked(task, input, context),
  };
}
