import type { Steps } from "@farfield/core/internal";
import { coulomb, planSumJob } from "@farfield/fmm";
import { addScaled, findEntry, multiplyInto } from "@farfield/linalg/internal";
import { triangleRule } from "@farfield/quadrature";
import type { JobOperator } from "../iterate.js";
import { nodesOnTriangles } from "../mesh/mesh.js";
import type { Surface } from "../mesh/surface.js";
import { FINEST_SUM } from "../sum-options.js";
import { nearFieldSteps, type NearField } from "./near-field.js";
import { sparseInverse } from "./preconditioner.js";

/**
 * The degree of the rule that stands for a far triangle, and the radii within which a triangle is near. Each row met
 * its `eps` on spheres, boxes, graded plates and meshes of slivers.
 */
const FAR_RULES = [
  { eps: 1e-4, degree: 2, reach: 3 },
  { eps: 1e-6, degree: 4, reach: 3 },
  { eps: 1e-7, degree: 4, reach: 4 },
  { eps: 1e-8, degree: 5, reach: 6 },
  { eps: 1e-10, degree: 8, reach: 5 },
];
const FINEST_FAR_RULE = { degree: 8, reach: 7 };

/** From the charge of each triangle to the mean potential on each. It is symmetric and positive definite. */
export interface PotentialOperator extends JobOperator {
  /** The energy of these charges between near triangles, as if all had the same sign. */
  unsignedEnergy(charges: Float64Array): number;
}

/** An entry to within a percent, which is enough for a preconditioner. */
function roughEntries(
  { centroids, radii }: Surface,
  { entries }: NearField,
  reach: number,
): (i: number, j: number) => number {
  return (i, j) => {
    const dx = centroids[3 * i] - centroids[3 * j];
    const dy = centroids[3 * i + 1] - centroids[3 * j + 1];
    const dz = centroids[3 * i + 2] - centroids[3 * j + 2];
    const apart = Math.sqrt(dx * dx + dy * dy + dz * dz);
    const isLarger = radii[i] > radii[j] || (radii[i] === radii[j] && i > j);
    const [row, column] = isLarger ? [j, i] : [i, j];
    const at = apart <= reach * radii[column] ? findEntry(entries, row, column) : -1;
    return at < 0 ? 1 / apart : entries.values[at];
  };
}

/** Nodes of neighbouring slivers can be very close. Their terms are then large, and so is what a sum errs in them. */
function largestExcess({ entries, corrections }: NearField): number {
  return corrections.values.reduce(
    (most, correction, k) => Math.max(most, -correction / entries.values[k]),
    1,
  );
}

/** A product is one Coulomb sum over 3 to 16 nodes on every triangle, and a sparse correction of the near pairs. */
export function* potentialOperator(
  surface: Surface,
  eps: number,
  partitions?: number,
): Steps<PotentialOperator> {
  const count = surface.areas.length;
  const { degree, reach } = FAR_RULES.find((row) => row.eps <= eps) ?? FINEST_FAR_RULE;
  const rule = triangleRule(degree);
  const [nodes, weights] = [nodesOnTriangles(surface, rule), rule.weights.map((weight) => 2 * weight)];
  const size = weights.length;
  const near = yield* nearFieldSteps(
    surface,
    { nodes, weights },
    { reach, tolerance: Math.max(eps, FINEST_SUM) },
  );
  const entry = roughEntries(surface, near, reach);
  const { corrections } = near;
  const sumEps = Math.max(eps / largestExcess(near), FINEST_SUM);
  const plan = yield* planSumJob({
    kernel: coulomb(),
    sources: nodes,
    eps: sumEps,
    derivatives: 0,
    partitions,
  }).steps();

  const half = new Float64Array(count);
  function* multiply(x: Float64Array): Steps<Float64Array> {
    const charges = new Float64Array(count * size);
    for (let t = 0; t < count; t++) for (let q = 0; q < size; q++) charges[t * size + q] = weights[q] * x[t];
    const { potential } = yield* plan.apply({ charges }).steps();
    const y = new Float64Array(count);
    for (let t = 0; t < count; t++)
      for (let q = 0; q < size; q++) y[t] += weights[q] * potential[t * size + q];
    for (const transpose of [false, true]) {
      multiplyInto(corrections, x, half, { transpose });
      addScaled(y, 1, half);
    }
    return y;
  }
  function unsignedEnergy(charges: Float64Array): number {
    const sizes = charges.map(Math.abs);
    multiplyInto(near.entries, sizes, half);
    return sizes.reduce((sum, charge, t) => sum + charge * (2 * half[t] - entry(t, t) * charge), 0);
  }
  return {
    multiply,
    precondition: sparseInverse(surface.centroids, entry),
    unsignedEnergy,
  };
}
