// Runs on a worker's threads, so that checking and encoding scale with them and never delay a lock.
import type { OutputKind, Task, TaskContext } from "@farfield/core/internal";
import { copyOut } from "../../values.js";
import { isIntact, packBlob, type Blob } from "../blob.js";
import { checksumOf, decode, encode } from "../codec.js";
import { blobName } from "../names.js";
import { carve, type Tray } from "./tray.js";

/** Bytes that have passed their check before come with no checksum. */
export type PackedRead =
  { readonly bytes: Uint8Array; readonly checksum?: string } | { readonly resident: unknown };

export interface PackedInput {
  readonly call: number;
  /** The encoded input, with stand-ins for the reads. */
  readonly input: Uint8Array;
  readonly reads: readonly PackedRead[];
  readonly tray: Tray;
}

export interface PackedOutput extends Blob {
  /** The items of a resident output. */
  readonly residents: readonly unknown[];
  readonly isOnTray: boolean;
}

export type PackedResult =
  { readonly damaged: number[] } | { readonly outputs: PackedOutput[]; readonly seconds: number };

function runPacked(
  task: Task,
  { call, input, reads, tray }: PackedInput,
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

  const reserve = carve(tray.outbound);
  const outputs = Object.entries<OutputKind>(task.outputs).map(([name, kind], output): PackedOutput => {
    const items = kind.list ? (result[name] as unknown[]) : [result[name]];
    const encoded = items.map(encode);
    if (!kind.resident) {
      const blob = packBlob(blobName(call, output), encoded, reserve);
      return { ...blob, residents: [], isOnTray: blob.parts.at(0)?.buffer === tray.outbound.buffer };
    }
    const pieces = encoded.map((item) => ({ checksum: checksumOf(item) }));
    // A resident value outlasts the tray, and may be a part of the input.
    const residents = copyOut(
      items,
      ({ buffer }) => buffer === tray.inbound.buffer,
      context.allocate,
    ) as unknown[];
    return { parts: [], pieces, residents, isOnTray: false };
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
