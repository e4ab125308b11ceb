// Basis functions on a surface, each pieced together from the shape functions of a few triangles.
import { sideAcross } from "../../mesh/edges.js";
import type { Surface } from "../../mesh/surface.js";
import { LAST, NEXT } from "../../mesh/vector.js";

/**
 * Shape j of triangle t has the slot `shapes · t + j`. Each function has an L² norm near 1, so that residuals weigh
 * all parts of the surface alike, however it is meshed.
 */
export interface Basis {
  readonly count: number;
  /** Shape functions on each triangle. */
  readonly shapes: number;
  /** The function that each slot is a piece of, or −1. */
  readonly functionOf: Int32Array;
  /** The multiple of the slot's shape that is in that function. */
  readonly factors: Float64Array;
}

/** Scales the functions, from the integral of each slot's squared shape. */
function normalized(basis: Basis, squaredNorm: (slot: number) => number): Basis {
  const { count, functionOf, factors } = basis;
  const totals = new Float64Array(count);
  functionOf.forEach((owner, slot) => {
    if (owner >= 0) totals[owner] += squaredNorm(slot);
  });
  const scaled = factors.map((sign, slot) =>
    functionOf[slot] < 0 ? 0 : sign / Math.sqrt(totals[functionOf[slot]]),
  );
  return { ...basis, factors: scaled };
}

/** A constant on each triangle. */
export function constantBasis({ areas }: Surface): Basis {
  const count = areas.length;
  const functionOf = Int32Array.from(areas, (_, t) => t);
  return normalized(
    { count, shapes: 1, functionOf, factors: new Float64Array(count).fill(1) },
    (t) => areas[t],
  );
}

/** The slots around one vertex that are joined by edges, and whether they end at a rim. */
function fanOf({ edges }: Surface, first: number): { slots: number[]; open: boolean } {
  // The corner's own side is opposite it, so the other two meet at it. Neighbours run along an edge in opposite ways.
  function turn(slot: number, toward: readonly number[]): number {
    const side = slot - (slot % 3) + toward[slot % 3];
    const across = sideAcross(edges, side);
    return across < 0 ? -1 : across - (across % 3) + toward[across % 3];
  }
  const slots = [first];
  for (const toward of [NEXT, LAST]) {
    for (let slot = turn(first, toward); slot >= 0; slot = turn(slot, toward)) {
      if (slot === first) return { slots, open: false };
      slots.push(slot);
    }
  }
  return { slots, open: true };
}

/**
 * A hat at each vertex that is not on a rim, from the shapes λ_j. Sheets that touch at a vertex alone have a hat
 * each.
 */
export function hatBasis(surface: Surface): Basis {
  const UNSEEN = -2;
  const functionOf = new Int32Array(surface.triangles.length).fill(UNSEEN);
  let count = 0;
  for (let first = 0; first < functionOf.length; first++) {
    if (functionOf[first] !== UNSEEN) continue;
    const { slots, open } = fanOf(surface, first);
    const owner = open ? -1 : count++;
    for (const slot of slots) functionOf[slot] = owner;
  }
  const factors = new Float64Array(functionOf.length).fill(1);
  return normalized(
    { count, shapes: 3, functionOf, factors },
    (slot) => surface.areas[Math.floor(slot / 3)] / 6,
  );
}

/**
 * A current across each edge that is not on a rim (Rao, Wilton and Glisson 1982), from the shapes (y − v_j) / 2A. Each
 * of those carries a unit current out through the side opposite v_j.
 */
export function edgeBasis({ edges, vertices, triangles, centroids, areas }: Surface): Basis {
  const functionOf = new Int32Array(triangles.length).fill(-1);
  const factors = new Float64Array(triangles.length);
  let count = 0;
  for (let edge = 0; edge < edges.count; edge++) {
    const [out, into] = [edges.sides[2 * edge], edges.sides[2 * edge + 1]];
    if (into < 0) continue;
    functionOf[out] = functionOf[into] = count++;
    factors[out] = 1;
    factors[into] = -1;
  }
  // By the value at the centroid, which is within a quarter of the whole on a regular triangle.
  return normalized({ count, shapes: 3, functionOf, factors }, (slot) => {
    const t = Math.floor(slot / 3);
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      squared += (centroids[3 * t + axis] - vertices[3 * triangles[slot] + axis]) ** 2;
    }
    return squared / (4 * areas[t]);
  });
}

/** The complex coefficient of each slot's shape, in a combination of the functions. */
export function toSlots({ functionOf, factors }: Basis, x: Float64Array): Float64Array {
  const coefficients = new Float64Array(2 * functionOf.length);
  for (let slot = 0; slot < functionOf.length; slot++) {
    const owner = functionOf[slot];
    if (owner < 0) continue;
    coefficients[2 * slot] = factors[slot] * x[2 * owner];
    coefficients[2 * slot + 1] = factors[slot] * x[2 * owner + 1];
  }
  return coefficients;
}

/** The transpose: from integrals against the shapes to those against the functions. */
export function fromSlots({ count, functionOf, factors }: Basis, moments: Float64Array): Float64Array {
  const y = new Float64Array(2 * count);
  for (let slot = 0; slot < functionOf.length; slot++) {
    const owner = functionOf[slot];
    if (owner < 0) continue;
    y[2 * owner] += factors[slot] * moments[2 * slot];
    y[2 * owner + 1] += factors[slot] * moments[2 * slot + 1];
  }
  return y;
}
