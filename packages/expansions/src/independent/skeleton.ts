// Nodes by interpolative decomposition (Martinsson and Tygert 2013, chapter 8). The kernel is the same around every box
// of a level, so the skeleton is chosen once, among sample points, against proxy points (Xing and Chow 2020). With the
// sources J and the targets I that are kept, K ≈ K[:, J] K[I, J]⁻¹ K[I, :] extends it to any other point.
import {
  block,
  copyOf,
  divideTriangular,
  formQ,
  householderQr,
  interpolateColumns,
  partialLu,
  type Dense,
  type Interpolation,
} from "@farfield/linalg/internal";
import { denseLoops } from "@farfield/simd";
import type { Points } from "../operators.js";
import { mostNodes, type Compression, type Nodes, type Way } from "./basis.js";
import {
  countOf,
  kernelMatrix,
  NO_POINTS,
  observe,
  pickPoints,
  radiate,
  realMatrix,
  type PointKernel,
} from "./point-kernel.js";
import type { Sample } from "./sampler.js";

/** Fewer sample points for each node than this leave gaps that the skeleton knows nothing of. */
const OVERSAMPLING = 2.6;
/** Choosing the rows, and going beyond the sample, multiply the decomposition's error by about this. */
const AMPLIFICATION = 4;

/** The decomposition whose columns miss A's by `allowed` in root mean square. Destroys A. */
export function interpolateWithin(a: Dense, allowed: number): Interpolation | undefined {
  const squares = new Float64Array(a.columns);
  denseLoops().columnSquares(a, squares, 0);
  const eps = allowed * Math.sqrt(a.rows / squares.reduce((most, square) => Math.max(most, square), 0));
  return eps < 1 ? interpolateColumns(a, { eps }) : undefined;
}

/** As many of the targets as there are sources, from whose fields the others' follow with small coefficients. */
function chooseTargets(kernel: PointKernel, targets: Points, sources: Points): Points {
  const columns = kernelMatrix(kernel, targets, sources);
  householderQr(columns);
  const { order } = interpolateColumns(copyOf(formQ(columns), "transpose"), { rank: columns.columns });
  return pickPoints(targets, kernel.dim, order.subarray(0, columns.columns));
}

/** The points are put in the order of their pivots. */
function factorCross(kernel: PointKernel, way: Way, cross: Sample): Nodes {
  const matrix = kernelMatrix(kernel, cross.targets, cross.sources);
  const [rowOrder, columnOrder] = [new Int32Array(matrix.rows), new Int32Array(matrix.rows)];
  const rank = partialLu(matrix, matrix.rows, { rowOrder, columnOrder });
  const targets = pickPoints(cross.targets, kernel.dim, rowOrder.subarray(0, rank));
  const sources = pickPoints(cross.sources, kernel.dim, columnOrder.subarray(0, rank));
  const [own, proxies] = way === "outgoing" ? [sources, targets] : [targets, sources];
  return { ...own, proxies, factors: copyOf(block(matrix, 0, 0, rank, rank)).data };
}

function rankFor({ dim, widths, isElliptic }: PointKernel, tolerance: number): number {
  const degree = 1 - 1.9 * Math.log10(tolerance);
  const ofLaplace = [0.7 * degree, 2.2 * degree, degree ** 2][dim - 1];
  return widths.charge * ofLaplace * (isElliptic || dim === 1 ? 1 : 1 + degree / 12);
}

export const skeletons: Compression = {
  leeway: 5,
  rankFor,

  *candidates(sampler, way) {
    const { kernel, tolerance } = sampler;
    const most = OVERSAMPLING * mostNodes(kernel);
    for (let count = Math.min(most, 3 * rankFor(kernel, tolerance) + 60); count <= most; count *= 1.5) {
      const sample = sampler.sample(way, Math.ceil(count));
      const found = interpolateWithin(
        kernelMatrix(kernel, sample.targets, sample.sources),
        tolerance / AMPLIFICATION,
      );
      const rank = found?.coefficients.rows ?? 0;
      if (found === undefined) yield { ...NO_POINTS, proxies: NO_POINTS, factors: new Float64Array(0) };
      else if (OVERSAMPLING * rank > count) count = Math.max(count, (1.2 * OVERSAMPLING * rank) / 1.5);
      else {
        const sources = pickPoints(sample.sources, kernel.dim, found.order.subarray(0, rank));
        yield factorCross(kernel, way, { sources, targets: chooseTargets(kernel, sample.targets, sources) });
      }
    }
  },

  basisOf(kernel, shape, way, { proxies, factors }) {
    const rank = countOf(proxies, kernel.dim);
    // The matrix is as ill-conditioned as the tolerance is small. Substitution keeps the digits that its inverse would lose.
    function solve(columns: Dense): void {
      divideTriangular(realMatrix(rank, rank, factors), columns, { triangle: "lower", unit: true });
      divideTriangular(realMatrix(rank, rank, factors), columns, { triangle: "upper" });
    }
    if (way === "outgoing") {
      return {
        solve,
        matrixOf: (sources) => kernelMatrix(kernel, proxies, sources),
        apply: (sources, moments) => observe(kernel, shape, sources, proxies, moments),
      };
    }
    return {
      solve,
      matrixOf: (targets) => kernelMatrix(kernel, targets, proxies),
      apply: (targets, solved) => radiate(kernel, shape, proxies, solved, targets),
    };
  },
};
