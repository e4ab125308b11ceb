// Runs on a worker's threads, so that checking and encoding scale with them and never delay a lock.
import type { OutputKind, Task, TaskContext } from "@farfield/core/internal";
import { isIntact, packBlob, type Blob } from "../blob.js";
import { checksumOf, decode, encode } from "../codec.js";
import { blobName } from "../names.js";

export type PackedRead =
  { readonly bytes: Uint8Array; readonly checksum: string } | { readonly resident: unknown };

export interface PackedInput {
  readonly call: number;
  /** The encoded input, with stand-ins for the reads. */
  readonly input: Uint8Array;
  readonly reads: readonly PackedRead[];
}

export interface PackedOutput extends Blob {
  /** The items of a resident output. */
  readonly residents: readonly unknown[];
}

export type PackedResult =
  { readonly damaged: number[] } | { readonly outputs: PackedOutput[]; readonly seconds: number };

function runPacked(task: Task, { call, input, reads }: PackedInput, context: TaskContext): PackedResult {
  const damaged = reads.flatMap((read, at) =>
    "bytes" in read && !isIntact(read.bytes, read.checksum) ? at : [],
  );
  if (damaged.length > 0) return { damaged };
  const values = reads.map((read) => ("bytes" in read ? decode(read.bytes) : read.resident));

  const start = performance.now();
  const result = task.run(decode(input, values) as never, context) as Record<string, unknown>;
  const seconds = (performance.now() - start) / 1000;

  const outputs = Object.entries<OutputKind>(task.outputs).map(([name, kind], output): PackedOutput => {
    const items = kind.list ? (result[name] as unknown[]) : [result[name]];
    const encoded = items.map(encode);
    if (!kind.resident)
      return { ...packBlob(blobName(call, output), encoded, context.allocate), residents: [] };
    const pieces = encoded.map((item) => ({ checksum: checksumOf(item) }));
    return { bytes: new Uint8Array(), pieces, residents: items };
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
