import { workArray } from "./arena.js";
import type { WeightedGraph } from "./graph.js";

/**
 * Remembers the order found for each shape of part. The dissection of a structured mesh meets the same few
 * shapes again and again. Shapes are known by a hash: a collision would cost some fill, but any order is valid.
 */
export class ShapeMemory {
  readonly #graph: WeightedGraph;
  /** One more than each vertex's place in the part at hand, or 0. */
  readonly #places: Int32Array;
  /** The place that each vertex of the ordered part had before. */
  readonly #orders = new Map<string, Int32Array>();

  constructor(graph: WeightedGraph) {
    this.#graph = graph;
    this.#places = workArray(graph.size);
  }

  /** Orders a part in place: as before if its shape is known, or else by calling `sort`. */
  sort(part: Int32Array, sort: () => void): void {
    const given = part.slice();
    this.#number(given, 1);
    const shape = `${part.length} ${this.#hash(given)}`;
    this.#number(given, 0);
    const known = this.#orders.get(shape);
    if (known !== undefined) {
      for (let k = 0; k < part.length; k++) part[k] = given[known[k]];
      return;
    }
    sort();
    this.#number(given, 1);
    this.#orders.set(
      shape,
      part.map((v) => this.#places[v] - 1),
    );
    this.#number(given, 0);
  }

  /** A step of 0 clears the places. */
  #number(part: Int32Array, step: number): void {
    for (let k = 0; k < part.length; k++) this.#places[part[k]] = step * (k + 1);
  }

  #hash(part: Int32Array): number {
    const { starts, neighbours, weights } = this.#graph;
    const places = this.#places;
    let hash = 0;
    for (let i = 0; i < part.length; i++) {
      const v = part[i];
      // A sum, since the order in which a vertex lists its neighbours is no part of the shape.
      let sum = weights[v];
      for (let k = starts[v], end = starts[v + 1]; k < end; k++) {
        const place = places[neighbours[k]];
        sum = (sum + Math.imul(place + 7, place + 0x9e3779b)) | 0;
      }
      hash = Math.imul(hash ^ (hash >>> 15) ^ sum, 0x2c1b3c6d);
    }
    return hash;
  }
}
