import { FarfieldError } from "@farfield/core";
import { Call, type Execution, type OutputKind, type Ref, type Supply } from "@farfield/core/internal";
import { valueName } from "../names.js";
import type { Piece, Receipt } from "../protocol.js";

/** A call with resident outputs and no resident inputs, and all that follows it there. They share a worker. */
export interface Lineage {
  readonly founder: Call;
  home: string | undefined;
}

/** What an orchestrator knows of one call or supply. */
export class Entry {
  readonly id: number;
  readonly origin: Call | Supply;
  readonly lineage: Lineage | undefined;
  /** The latest receipt. It stays when the values go, since any recomputed ones must match it. */
  receipt: Receipt | undefined;
  readonly kinds: readonly OutputKind[];
  /** The workers that were advised to keep a copy of a stored value, by its name. */
  readonly copiers = new Map<string, Set<string>>();
  readonly #outputNames: readonly string[];
  /** For each output, the items that are thought to exist, and those of them that are in the store. */
  #present: Set<number>[] = [];
  #stored: Set<number>[] = [];

  constructor(id: number, origin: Call | Supply, lineage: Lineage | undefined) {
    this.id = id;
    this.origin = origin;
    this.lineage = lineage;
    const outputs: Record<string, OutputKind> = origin instanceof Call ? origin.task.outputs : { "": {} };
    this.#outputNames = Object.keys(outputs);
    this.kinds = Object.values(outputs);
  }

  get title(): string {
    return this.origin instanceof Call
      ? `task ${this.origin.task.name} (call ${this.id})`
      : `input ${this.id}`;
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

  /** The bytes of each output of a call, as it was last made. */
  sizes(): Execution["sizes"] {
    return (this.receipt?.outputs ?? []).flatMap((pieces, output) =>
      pieces.map(({ span, inline = "" }, item): [Ref, number] => [
        (this.origin as Call).refTo(this.#outputNames[output], this.kinds[output].list ? item : undefined),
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
      const what = this.origin instanceof Call ? "gave other bits when it was recomputed" : "has changed";
      throw new FarfieldError("CORRUPT_DATA", `${this.title} ${what} since the run first used it`);
    }
    this.receipt = receipt;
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
