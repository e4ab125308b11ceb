/** Chapter 8 of Martinsson and Tygert (2013), "Multilevel compression of linear operators". It prints bounds, not results. */
import { allocatePlain, seededRandom } from "@farfield/core/internal";
import { customKernel, directSum, sum } from "@farfield/fmm";
import { relativeError } from "@farfield/fmm/internal";
import { interpolativeDecomposition, multiply, svd } from "@farfield/linalg";
import { findNeighbours, sortedLists, subdivide } from "@farfield/tree/internal";
import { boundFigure, exactFigure, type Comparison, type Paper } from "../figure.js";

/** log|w − z| between n points in the unit disc and as many outside the disc of radius 2. */
function* separatedBlock(n: number): Generator<Comparison> {
  const random = seededRandom(1);
  function atRadius(radius: number): number[] {
    const angle = 2 * Math.PI * random();
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  }
  const inner = Array.from({ length: n }, () => atRadius(random() ** 0.1));
  const outer = Array.from({ length: n }, () => atRadius(2 / random() ** 0.1));
  const rows = outer.map((w) => inner.map((z) => Math.log(Math.hypot(w[0] - z[0], w[1] - z[1]))));
  const entries = rows.flat();
  const { values } = svd(rows);
  for (const m of [5, 10, 20, 30]) {
    yield boundFigure(`(8.39): singular value 2m + 2, m = ${m}`, n / 2 ** m, values[2 * m + 1]);
    const { skeleton, interpolation } = interpolativeDecomposition(rows, { rank: 2 * m + 1 });
    const kept = rows.map((row) => Array.from(skeleton, (column) => row[column]));
    const errors = multiply(kept, interpolation).values.map((value, k) => Math.abs(value - entries[k]));
    yield boundFigure(
      `(8.23) at S = 2: a unit charge's error with 2m + 1 skeleton points, m = ${m}`,
      2 ** -m,
      Math.max(...errors),
    );
  }
}

/** The lists V of the points 1 … n, one in each leaf. */
function* blockCounts(n: number): Generator<Comparison> {
  const points = Float64Array.from({ length: n }, (_, k) => k + 1);
  const tree = subdivide(points, { root: { center: [(n + 1) / 2], size: n }, leafSize: 1 });
  const all = new Uint8Array(tree.level.length).fill(1);
  let entries = 0;
  for (const { level, sources } of sortedLists(
    tree,
    findNeighbours(tree),
    { isSource: all, isTarget: all },
    allocatePlain,
  )) {
    const size = n / 2 ** level;
    yield exactFigure(
      `table 8.1: blocks of size ${size}, n = ${n}`,
      String(3 * (n / size - 2)),
      sources.length,
    );
    entries += sources.length * size ** 2;
  }
  yield exactFigure("figure 8.2: entries in no block", String(3 * n - 2), n ** 2 - entries);
}

/** The matrix (8.46), log|j − k|, applied to a random vector. */
function* products(n: number): Generator<Comparison> {
  const random = seededRandom(2);
  const sources = Float64Array.from({ length: n }, (_, k) => k + 1);
  const charges = sources.map(() => random() - 0.5);
  const functions = { dim: 1, evaluate: (r: Float64Array) => Math.log(Math.abs(r[0])) };
  const exact = directSum({ kernel: customKernel(functions), sources, charges }).potential;
  const methods = { skeleton: "section 8.9, nested decompositions", chebyshev: "(8.83), Chebyshev blocks" };
  for (const compression of ["skeleton", "chebyshev"] as const) {
    const kernel = customKernel({ ...functions, compression });
    for (const eps of [1e-3, 1e-6, 1e-9, 1e-12]) {
      const { potential } = sum({ kernel, sources, charges, eps, method: "fmm" });
      yield boundFigure(
        `${methods[compression]}: (8.46) at n = ${n}`,
        eps,
        relativeError(potential, exact, 1),
      );
    }
  }
}

export const martinssonTygert2013: Paper = {
  name: "Martinsson and Tygert 2013",
  part: "chapter 8",
  notes: [
    "The chapter has no experiments. Each expected value is a printed bound or count, or the tolerance that was asked for.",
    "Skeletons are chosen once for each level, against proxy points, and not for each box against all far points.",
  ],
  *compare() {
    yield* separatedBlock(200);
    yield* blockCounts(64);
    yield* products(2048);
  },
};
