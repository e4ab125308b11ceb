import { resolve } from "node:path";
import { invalidArgument } from "@farfield/core/internal";
import { createOutput, type Output } from "@farfield/formats";
import type { Interruption } from "./interruption.js";
import { checkSparesInputs, checkWritable } from "./output.js";

/** Refuses outputs, by their options, that cannot be written or that would replace an input or each other. */
export function checkOutputs(
  outputs: Readonly<Record<string, string | undefined>>,
  inputs: readonly (string | undefined)[],
): void {
  const taken = new Set<string>();
  for (const [option, path] of Object.entries(outputs)) {
    if (path === undefined) continue;
    if (taken.has(resolve(path)))
      throw invalidArgument(option, path, "a file that is not also another output");
    taken.add(resolve(path));
    checkSparesInputs(path, inputs, option);
    checkWritable(path, createOutput);
  }
}

/** The files of a command, which appear only once all are written. A signal or a failure leaves no trace of them. */
export class Staging {
  readonly #files: Output[] = [];

  constructor(private readonly interruption: Interruption) {}

  /** Until the first file is opened, a signal may just kill. */
  open(path: string): Pick<Output, "write"> {
    this.interruption.watch();
    const file = createOutput(path);
    this.#files.push(file);
    return file;
  }

  async write(path: string, pieces: Iterable<Uint8Array>): Promise<void> {
    const file = this.open(path);
    for (const piece of pieces) {
      file.write(piece);
      await this.interruption.checkpoint();
    }
  }

  async commit(): Promise<void> {
    await this.interruption.checkpoint();
    for (const file of this.#files) file.commit();
  }

  /** Does nothing after `commit`. */
  abort(): void {
    for (const file of this.#files) file.abort();
  }
}
