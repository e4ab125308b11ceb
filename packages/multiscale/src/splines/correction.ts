import type { Pair, PlacedCloud, Term } from "./cloud.js";
import type { Projection } from "./projection.js";

/** The sparse matrix of K - T for the pairs within the band (Cramer 1996, 3.14). It takes out a point's own term too. */
export class Correction {
  pairCount = 0;
  readonly #projection: Projection;
  readonly #targets: PlacedCloud;
  readonly #sources: PlacedCloud;
  /** For each target, where its entries start and end. */
  readonly #rows: Int32Array;
  #sourceIds = new Int32Array(0);
  #values = new Float64Array(0);

  constructor(projection: Projection, targets: PlacedCloud, sources: PlacedCloud) {
    this.#projection = projection;
    this.#targets = targets;
    this.#sources = sources;
    this.#rows = new Int32Array(2 * targets.ids.length);
  }

  /** Makes the row of target i, whose neighbours are all among these spans of the sources. */
  addRow(i: number, spans: readonly Pair[]): void {
    this.#rows[2 * i] = this.pairCount;
    for (const [start, end] of spans) {
      this.#reserve(this.pairCount + end - start);
      this.#addPairs(i, start, end);
    }
    this.#rows[2 * i + 1] = this.pairCount;
  }

  toTerm(): Term {
    // The term keeps these arrays alone, and not the clouds.
    const [rows, targetIds] = [this.#rows, this.#targets.ids];
    const [sourceIds, values] = [this.#sourceIds, this.#values];
    return (charges, potentials) => {
      for (let i = 0; i < targetIds.length; i++) {
        let sum = 0;
        for (let p = rows[2 * i]; p < rows[2 * i + 1]; p++) sum += values[p] * charges[sourceIds[p]];
        potentials[targetIds[i]] += sum;
      }
    };
  }

  #addPairs(i: number, start: number, end: number): void {
    const projection = this.#projection;
    const { spacing, band, kernel } = projection;
    const targets = this.#targets;
    const sources = this.#sources;
    for (let j = start; j < end; j++) {
      const x = targets.coordinates[0][i] - sources.coordinates[0][j];
      const y = targets.coordinates[1][i] - sources.coordinates[1][j];
      if ((x / spacing[0]) ** 2 + (y / spacing[1]) ** 2 >= band ** 2) continue;
      this.#sourceIds[this.pairCount] = sources.ids[j];
      this.#values[this.pairCount++] = kernel(x, y) - projection.at(targets, i, sources, j);
    }
  }

  #reserve(count: number): void {
    if (count <= this.#values.length) return;
    const [sourceIds, values] = [this.#sourceIds, this.#values];
    this.#sourceIds = new Int32Array(2 * count);
    this.#values = new Float64Array(2 * count);
    this.#sourceIds.set(sourceIds);
    this.#values.set(values);
  }
}
