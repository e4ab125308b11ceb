// Skeletonization of a group that is spread over elements, with redundant unknowns r and skeleton s.
import { allocatePlain, fillWithIndices } from "@farfield/core/internal";
import {
  block,
  copyOf,
  divideTriangular,
  placeOf,
  product,
  scatterAdd,
  zeros,
  type Dense,
} from "@farfield/linalg/internal";
import { eliminateRedundant, isWorthwhile } from "../compression/redundant.js";
import type { Workshop } from "../compression/workshop.js";
import type { NewBlock } from "../factor/blocks.js";
import { sumPanels, type Group, type Panel } from "./coupling.js";
import { ElementPacker } from "./elements.js";
import type { Reduction } from "./project.js";
import { chooseSkeleton, type Compression } from "./skeleton.js";
import { skeletonWeights } from "./weights.js";

/**
 * Z = [-M, I + M T*] for M = B[s, r] B[r, r]⁻¹: the skeleton's rows, once the shear and the elimination have
 * acted on them. `factor` is one triangular side of the elimination, whose pivots were at `places`.
 */
function basisOf(factor: Dense, unit: boolean, places: Int32Array, t: Dense, shop: Workshop): Float64Array {
  const [k, r] = [t.rows, t.columns];
  const multipliers = copyOf(block(factor, r, 0, k, r));
  divideTriangular(block(factor, 0, 0, r, r), multipliers, { triangle: "lower", side: "right", unit });
  const { data } = multipliers;
  for (let p = 0; p < data.length; p++) data[p] = -data[p];
  const z = zeros(k, r + k, t.complex);
  scatterAdd(z, multipliers, fillWithIndices(new Int32Array(k)), places);
  product(block(z, 0, r, k, k), block(z, 0, 0, k, r), t, { alpha: -1, right: shop.star });
  for (let i = 0; i < k; i++) z.data[placeOf(z, i, r + i)] += 1;
  return z.data;
}

function basesOf(factor: NewBlock, unknowns: Int32Array, t: Dense, shop: Workshop): Float64Array[] {
  const { type, lower, upper, rows, columns } = factor;
  const numbering = shop.numbering.reset(unknowns);
  const bases = [basisOf(lower, type !== "cholesky", numbering.placesOf(rows), t, shop)];
  if (upper && columns) bases.push(basisOf(upper, false, numbering.placesOf(columns), t, shop));
  return bases;
}

/** The cell that already holds the most of the skeleton, and so grows least by taking the rest. */
function hostOf(skeleton: Int32Array, panels: readonly Panel[], { numbering }: Workshop): number {
  numbering.reset(skeleton);
  const held = panels.map(({ columns }) => columns.filter((unknown) => numbering.has(unknown)).length);
  return panels[held.indexOf(Math.max(...held))].cell;
}

/**
 * Eliminates a group's redundant unknowns and writes their blocks, unless it gains little or they have no safe pivots.
 *
 * The paper drops the redundant unknowns' coupling to the neighbours before it eliminates them. For a face we
 * drop it afterwards. What stays active is then exactly Z A Z*, which is definite if A is, and whose error is of
 * second order. An edge is spread over cells that each hold only a part of it, and Z would fill them all in, so
 * edges go the paper's way.
 */
export function skeletonize(
  group: Group,
  panels: readonly Panel[],
  compression: Compression,
  shop: Workshop,
): Reduction | undefined {
  const coupling = sumPanels(group.unknowns, panels, shop);
  const interpolation = chooseSkeleton(coupling, compression, shop);
  if (!isWorthwhile(interpolation)) return undefined;
  const { unknowns, factor, update } = eliminateRedundant(
    group.unknowns,
    coupling.inner,
    interpolation,
    shop,
  );
  if (update.delayed > 0) return undefined;

  const t = interpolation.coefficients;
  const { isFace, weights } = compression;
  const reduction = {
    cells: group.cells,
    unknowns,
    rank: t.rows,
    weights: weights && skeletonWeights(t, unknowns, weights),
  };
  if (isFace) return { ...reduction, bases: basesOf(factor, unknowns, t, shop), correction: null };
  const host = hostOf(update.unknowns, panels, shop);
  return {
    ...reduction,
    bases: [],
    correction: new ElementPacker(1, shop.general, allocatePlain).pack(host, update),
  };
}
