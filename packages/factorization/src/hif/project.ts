// What a level's skeletonizations do to the elements.
import { fillWithIndices } from "@farfield/core/internal";
import { block, gather, product, view, type Dense } from "@farfield/linalg/internal";
import type { Update } from "../compression/update.js";
import type { Workshop } from "../compression/workshop.js";
import { readColumns, type Element } from "./elements.js";

/** One group, skeletonized. */
export interface Reduction {
  /** The cells that held some of the group. */
  readonly cells: readonly number[];
  /** The redundant unknowns, then the skeleton. */
  readonly unknowns: Int32Array;
  readonly rank: number;
  /** The skeleton's, if weights are kept. */
  readonly weights: Float64Array | null;
  /**
   * For a face, Z and Z′, each rank × unknowns: an element's rows for the group become Z times them, and its
   * columns are multiplied by Z′*. Only a general matrix lists Z′, which is otherwise Z.
   */
  readonly bases: readonly Float64Array[];
  /** For an edge, the redundant unknowns are just dropped, and one of the cells takes this in addition. */
  readonly correction: Element | null;
}

/** A run of an element's unknowns, and the run of the projected element that it turns into. */
interface Run {
  readonly places: Int32Array;
  readonly start: number;
  readonly length: number;
  readonly bases: readonly Dense[];
}

/** The unknowns that stay as they are come first, then each face's skeleton. */
function planRuns(element: Element, reductions: readonly Reduction[], shop: Workshop): [Run[], Int32Array] {
  const { numbering } = shop;
  numbering.count = 0;
  for (const { unknowns, rank, bases } of reductions) {
    numbering.add(unknowns, 0, bases.length > 0 ? unknowns.length : unknowns.length - rank);
  }
  const kept = element.unknowns.filter((unknown) => !numbering.has(unknown));
  const placesOf = (unknowns: Int32Array): Int32Array =>
    numbering.placesOf(unknowns).slice(0, unknowns.length);
  numbering.reset(element.unknowns);
  const runs: Run[] = [{ places: placesOf(kept), start: 0, length: kept.length, bases: [] }];
  const faces = reductions.filter(({ bases }) => bases.length > 0);
  const result = new Int32Array(faces.reduce((sum, { rank }) => sum + rank, kept.length));
  result.set(kept);
  let start = kept.length;
  for (const { unknowns, rank, bases } of faces) {
    const views = bases.map((basis) => view(basis, 0, rank, unknowns.length, shop.complex));
    runs.push({ places: placesOf(unknowns), start, length: rank, bases: views });
    result.set(unknowns.subarray(unknowns.length - rank), start);
    start += rank;
  }
  return [runs, result];
}

/** The element on the unknowns that its reductions leave: Z E Z′*, with Z block diagonal. */
export function project(
  element: Element,
  reductions: readonly Reduction[],
  slot: string,
  shop: Workshop,
): Update {
  const { workspace, star } = shop;
  const [runs, unknowns] = planRuns(element, reductions, shop);
  const [m, size] = [element.unknowns.length, unknowns.length];

  const half = workspace("hif.half", m, size);
  for (const { places, start, length, bases } of runs) {
    const target = block(half, 0, start, m, length);
    const columns = bases.length > 0 ? workspace("hif.panel", m, places.length) : target;
    readColumns(columns, element, places, shop);
    if (bases.length > 0) product(target, columns, bases[bases.length - 1], { right: star });
  }

  const matrix = workspace(slot, size, size);
  const all = fillWithIndices(new Int32Array(size));
  for (const { places, start, length, bases } of runs) {
    const target = block(matrix, start, 0, length, size);
    const rows = bases.length > 0 ? workspace("hif.panel", places.length, size) : target;
    gather(rows, half, places, all);
    if (bases.length > 0) product(target, bases[0], rows);
  }
  return { unknowns, delayed: element.delayed, matrix, whole: true };
}
