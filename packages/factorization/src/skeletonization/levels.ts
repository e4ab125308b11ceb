// Recursive skeletonization (Martinsson and Rokhlin 2005), in the multiplicative form of Ho and Ying (2016).
//
// Eliminating a box's redundant unknowns changes only the block of its skeleton. So between different boxes the active
// matrix always has the entries of A itself, and proxy points can stand for the far ones at every level.
import { fillWithIndices, IntList, joinInto, totalLength } from "@farfield/core/internal";
import {
  addScaled,
  block,
  copyInto,
  divideInto,
  gather,
  interpolateColumns,
  zeros,
  copyOf,
  type Dense,
  type Interpolation,
} from "@farfield/linalg/internal";
import type { PointTree } from "@farfield/tree";
import { boxSize, childrenOf, findNeighbours } from "@farfield/tree/internal";
import { eliminateRedundant, isWorthwhile } from "../compression/redundant.js";
import { mirror } from "../compression/update.js";
import type { Workshop } from "../compression/workshop.js";
import type { CallbackMatrix } from "./matrix.js";
import { PROXY_RADIUS, sphereAround, unitSphere, type ProxySphere } from "./proxies.js";

export interface Settings {
  readonly eps: number;
  /** The entries are divided by it, to bring the largest near 1. */
  readonly divisor: number;
}

/** Some active unknowns c, and their block A[c, c] of the active matrix. */
export interface Group {
  readonly unknowns: Int32Array;
  readonly inner: Dense;
}

/** Moves some of the redundant unknowns, named by their places, to the end of the skeleton. */
function withLargerSkeleton({ order, coefficients: t }: Interpolation, kept: Int32Array): Interpolation {
  const redundant = order.subarray(t.rows);
  const left = fillWithIndices(new Int32Array(t.columns)).filter((j) => !kept.includes(redundant[j]));
  const coefficients = zeros(t.rows + kept.length, left.length, t.complex);
  gather(block(coefficients, 0, 0, t.rows, left.length), t, fillWithIndices(new Int32Array(t.rows)), left);
  const places = [...order.subarray(0, t.rows), ...kept, ...left.map((j) => redundant[j])];
  return { order: Int32Array.from(places), coefficients };
}

/** Eliminates what it can of the redundant unknowns. One with no safe pivot joins the skeleton. */
function reduce(group: Group, chosen: Interpolation, shop: Workshop): Group {
  for (let interpolation = chosen; isWorthwhile(interpolation);) {
    const { update } = eliminateRedundant(group.unknowns, group.inner, interpolation, shop);
    const places = shop.numbering.reset(group.unknowns).placesOf(update.unknowns);
    if (update.delayed > 0) {
      interpolation = withLargerSkeleton(interpolation, places.slice(0, update.delayed));
      continue;
    }
    const inner = zeros(update.unknowns.length, update.unknowns.length, shop.complex);
    gather(inner, group.inner, places, places);
    if (!update.whole) mirror(update.matrix, shop);
    addScaled(inner.data, 1, copyOf(update.matrix).data);
    return { unknowns: update.unknowns, inner };
  }
  return { unknowns: group.unknowns, inner: copyOf(group.inner) };
}

/** The sweep up the tree. */
export class Skeletonizer {
  readonly #matrix: CallbackMatrix;
  readonly #tree: PointTree;
  readonly #settings: Settings;
  readonly #shop: Workshop;
  readonly #slots: Int32Array;
  readonly #unitSphere: Float64Array;
  /** What is left of each box that is done, until its parent takes it. */
  readonly #skeletons = new Map<number, Group>();
  readonly #isEliminated: Uint8Array;
  readonly #found = new IntList();

  constructor(matrix: CallbackMatrix, tree: PointTree, settings: Settings, shop: Workshop) {
    this.#matrix = matrix;
    this.#tree = tree;
    this.#settings = settings;
    this.#shop = shop;
    this.#slots = findNeighbours(tree).slots;
    this.#unitSphere = unitSphere(tree.dim, settings.eps);
    this.#isEliminated = new Uint8Array(matrix.geometry.size);
  }

  /** Skeletonizes all boxes but the root, finest first, and returns what is still active. */
  run(): Group {
    for (let box = this.#tree.level.length - 1; box > 0; box--) {
      const group = this.#assemble(box);
      const skeleton =
        group.unknowns.length > 0 ? reduce(group, this.#compress(box, group.unknowns), this.#shop) : group;
      for (const unknown of group.unknowns) this.#isEliminated[unknown] = 1;
      for (const unknown of skeleton.unknowns) this.#isEliminated[unknown] = 0;
      this.#skeletons.set(box, skeleton);
    }
    return this.#assemble(0);
  }

  /** The active unknowns of a box, in runs. It is a leaf, or it or its children are done. */
  #activeIn(box: number): Int32Array[] {
    const { isLeaf, order, begin, end } = this.#tree;
    const skeleton = this.#skeletons.get(box);
    if (skeleton) return [skeleton.unknowns];
    if (isLeaf[box]) return [order.subarray(begin[box], end[box])];
    return childrenOf(this.#tree, box).flatMap((child) => this.#activeIn(child));
  }

  /** Joins the skeletons of the children. The block lives in the workspace. */
  #assemble(box: number): Group {
    const runs = this.#activeIn(box);
    const unknowns = joinInto(new Int32Array(totalLength(runs)), runs);
    const n = unknowns.length;
    const inner = this.#shop.workspace("skeletonization.inner", n, n);
    copyInto(inner, this.#matrix.transposedDiagonalBlock(unknowns), "transpose");
    divideInto(inner.data, inner.data, this.#settings.divisor);
    let at = 0;
    for (const child of childrenOf(this.#tree, box)) {
      const own = (this.#skeletons.get(child) as Group).inner;
      copyInto(block(inner, at, at, own.rows, own.rows), own);
      at += own.rows;
      this.#skeletons.delete(child);
    }
    return { unknowns, inner };
  }

  #collectInside(candidates: Int32Array, { center, radius }: ProxySphere): void {
    const { points, dim } = this.#matrix.geometry;
    for (const unknown of candidates) {
      let squares = 0;
      for (let axis = 0; axis < dim; axis++)
        squares += ((points[dim * unknown + axis] - center[axis]) / radius) ** 2;
      if (squares <= 1) this.#found.push(unknown);
    }
  }

  /** The active unknowns of other boxes for which the proxies do not stand. */
  #nearOf(box: number, unknowns: Int32Array, sphere: ProxySphere): Int32Array {
    const slotCount = 3 ** this.#tree.dim;
    const found = this.#found;
    found.length = 0;
    for (const other of new Set(this.#slots.subarray(box * slotCount, (box + 1) * slotCount))) {
      if (other < 0 || other === box) continue;
      for (const run of this.#activeIn(other)) this.#collectInside(run, sphere);
    }
    for (const unknown of this.#matrix.declaredNear(unknowns)) {
      if (!this.#isEliminated[unknown]) found.push(unknown);
    }
    const numbering = this.#shop.numbering.reset(unknowns);
    numbering.add(found.items, 0, found.length);
    return numbering.list().subarray(unknowns.length);
  }

  /** One interpolation for A[N, c], the proxies' rows and, without symmetry, A[c, N]ᵀ. */
  #compress(box: number, unknowns: Int32Array): Interpolation {
    const { centers, dim } = this.#tree;
    const { workspace, general } = this.#shop;
    const matrix = this.#matrix;
    const center = [...centers.subarray(dim * box, dim * (box + 1))];
    const sphere = sphereAround(center, PROXY_RADIUS * boxSize(this.#tree, box), this.#unitSphere);
    const near = this.#nearOf(box, unknowns, sphere);

    const proxies = matrix.transposedProxyRows(unknowns, sphere);
    const [p, m, n] = [proxies.columns, near.length, unknowns.length];
    const outer = workspace("skeletonization.outer", p + (general ? 2 * m : m), n);
    copyInto(block(outer, 0, 0, p, n), proxies, "transpose");
    copyInto(block(outer, p, 0, m, n), matrix.transposedBlock(near, unknowns), "transpose");
    if (general) copyInto(block(outer, p + m, 0, m, n), matrix.transposedBlock(unknowns, near));
    return interpolateColumns(outer, { eps: this.#settings.eps }, workspace);
  }
}
