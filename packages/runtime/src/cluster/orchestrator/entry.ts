import { FarfieldError } from "@farfield/core";
import { Call, type Execution, type OutputKind, type Ref, type Supply } from "@farfield/core/internal";
import type { Piece, Receipt } from "../protocol/messages.js";
import { valueName } from "../protocol/names.js";

/**
 * A call with resident outputs and no resident inputs founds a lineage, and every call that reads a resident value
 * of it joins. They all run on one worker.
 */
export interface Lineage {
  home: string | undefined;
}

/**
 * What an orchestrator knows of one call or supply. It must not refer to that origin: behind a call is its graph with
 * all the inputs, and an iterative job builds a new graph for every product.
 */
export class Entry {
  readonly id: number;
  /** For messages. */
  readonly title: string;
  readonly lineage: Lineage | undefined;
  readonly isFounder: boolean;
  /** The latest receipt. It stays when the values go, since any recomputed ones must match it. */
  receipt: Receipt | undefined;
  /** Whether that is an earlier orchestrator's, whose journal does not say which values it had dropped. */
  isInherited = false;
  readonly kinds: readonly OutputKind[];
  /** The workers that were advised to keep a copy of a stored value, by its name. */
  readonly copiers = new Map<string, Set<string>>();
  readonly #isCall: boolean;
  readonly #outputNames: readonly string[];
  /** For each output, the items that are thought to exist, and those of them that are in the store. */
  #present: Set<number>[] = [];
  #stored: Set<number>[] = [];

  /** `joined` is the lineage of the resident values that it reads, if it reads any. */
  constructor(id: number, origin: Call | Supply, joined: Lineage | undefined) {
    const task = origin instanceof Call ? origin.task : undefined;
    const outputs: Record<string, OutputKind> = task?.outputs ?? { "": {} };
    this.id = id;
    this.title = task ? `task ${task.name} (call ${id})` : `input ${id}`;
    this.kinds = Object.values(outputs);
    this.isFounder = joined === undefined && this.kinds.some((kind) => kind.resident);
    this.lineage = this.isFounder ? { home: undefined } : joined;
    this.#isCall = task !== undefined;
    this.#outputNames = Object.keys(outputs);
  }

  /** Whether none of its values is left. */
  get isEmpty(): boolean {
    return this.#present.every((items) => items.size === 0);
  }

  /** The positions of a handle's output and item. */
  locate(ref: Ref): [number, number] {
    return [this.#outputNames.indexOf(ref.output), ref.index ?? 0];
  }

  nameOf(ref: Ref): string {
    return valueName(this.id, ...this.locate(ref));
  }

  isPresent(ref: Ref): boolean {
    const [output, item] = this.locate(ref);
    return this.#present[output]?.has(item) ?? false;
  }

  /** Where a value is or was. That never changes, even if it is made again. */
  pieceOf(ref: Ref): Piece {
    const [output, item] = this.locate(ref);
    const piece = this.receipt?.outputs[output]?.[item];
    if (piece) return piece;
    throw new FarfieldError("TASK_FAILED", `${this.title} gave no item ${item} of ${ref.output}`);
  }

  /** The bytes of each output of its call, as it was last made. */
  sizesOf(call: Call): Execution["sizes"] {
    return (this.receipt?.outputs ?? []).flatMap((pieces, output) =>
      pieces.map(({ span, inline = "" }, item): [Ref, number] => [
        call.refTo(this.#outputNames[output], this.kinds[output].list ? item : undefined),
        span?.length ?? Buffer.byteLength(inline, "base64"),
      ]),
    );
  }

  presentItems(output: number): number[] {
    return [...(this.#present[output] ?? [])];
  }

  /** Records that all its values exist. Throws if they are not what they were before. */
  accept(receipt: Receipt): void {
    const checksums = ({ outputs }: Receipt): string =>
      JSON.stringify(outputs.map((o) => o.map((p) => p.checksum)));
    if (this.receipt && checksums(this.receipt) !== checksums(receipt)) {
      const what = this.#isCall ? "gave other bits when it was recomputed" : "has changed";
      throw new FarfieldError("CORRUPT_DATA", `${this.title} ${what} since the run first used it`);
    }
    this.receipt = receipt;
    this.isInherited = false;
    this.#present = receipt.outputs.map((pieces) => new Set(pieces.keys()));
    this.#stored = receipt.outputs.map(
      (pieces) => new Set(pieces.flatMap(({ span }, item) => (span ? item : []))),
    );
  }

  /** Records that a value is gone. Returns whether it was the last one in its blob. */
  remove(output: number, item: number): boolean {
    this.#present[output]?.delete(item);
    return this.#stored[output]?.delete(item) && this.#stored[output].size === 0;
  }
}
