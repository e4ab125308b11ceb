/** O'Neil (2017), "Integral equations and fast algorithms": layers, the bounds of tree codes, and Gaussian gridding. */
import { errorInNorm, largestError } from "../errors.js";
import { discretizeCurves, layerOperator, layerPotential, polygon, solveLaplace } from "@farfield/boundary";
import { seededRandom } from "@farfield/core/internal";
import { alongShift, axialMultipoleShift, harmonicsAt, setProducts } from "@farfield/expansions/internal";
import { fft, nufft1, svd } from "@farfield/linalg";
import { addScaled, dot } from "@farfield/linalg/internal";
import { ellipse, harmonic, matrixOf } from "./ellipse.js";
import { boundFigure, errorFigure, exactFigure, type Comparison, type Paper } from "../figure.js";

/** The notes' kernel is +log(r) / 2π, so their layers are minus ours. */
function* jumps(): Generator<Comparison> {
  const nodes = discretizeCurves({ curves: [ellipse()], quadrature: "trapezoid", nodes: 128, eps: 1e-13 });
  // The first node is (2, 0), with the normal along x and the curvature 2.
  const [inside, density] = [[2 - 1e-10, 0], harmonic(2, 0)];
  const double = layerOperator(nodes, "double");
  const doubleJump =
    double.apply(harmonic)[0] - layerPotential(nodes, { double: harmonic }).evaluate(inside)[0];
  yield exactFigure("(2.19), sign mended: the jump of D, from inside", "0.50000000", doubleJump / density);
  const slope = layerPotential(nodes, { single: harmonic }).gradient(inside)[0];
  const singleJump = layerOperator(nodes, "singleNormal").apply(harmonic)[0] - slope;
  yield exactFigure("(2.20), sign mended: the jump of S′, from inside", "-0.50000000", singleJump / density);
  const rows = matrixOf(128, (x) => double.apply(x));
  yield exactFigure(
    "(2.12), mended: the kernel's limit κ/4π at κ = 2",
    "0.1591549431",
    -rows[0][0] / nodes.weights[0],
  );
  const least = (jump: number): number =>
    svd(rows.map((row, i) => row.map((entry, j) => (i === j ? jump : 0) - entry))).values[127];
  yield boundFigure("(2.25) as printed is singular: its least singular value", 1e-14, least(-0.5));
  yield exactFigure("(2.25), mended: its least singular value", "0.3333", least(0.5));
}

function* schemes(): Generator<Comparison> {
  for (const scheme of ["nystrom", "collocation", "galerkin"] as const) {
    const solution = solveLaplace({
      curves: [ellipse()],
      side: "interior",
      dirichlet: harmonic,
      scheme,
      eps: 1e-12,
    });
    yield boundFigure(
      `(3.3): ${scheme}, at 0.3 + 0.2i`,
      1e-12,
      Math.abs(solution.evaluate([0.3, 0.2])[0] - harmonic(0.3, 0.2)),
    );
  }
  const nodes = discretizeCurves({ curves: [polygon([0, 0, 1, 0, 1, 1, 0, 1])], eps: 3e-3 });
  const { weights } = nodes;
  const double = layerOperator(nodes, "double");
  const rows = matrixOf(weights.length, (x) => double.apply(x));
  const { values } = svd(
    rows.map((row, i) =>
      row.map((entry, j) => (i === j ? 0.5 : 0) - entry * Math.sqrt(weights[i] / weights[j])),
    ),
  );
  yield boundFigure(
    "(3.6): the scaled condition number on a graded square",
    10,
    values[0] / values[weights.length - 1],
  );
}

type Vector = readonly number[];
const minus = (a: Vector, b: Vector): number[] => a.map((x, axis) => x - b[axis]);
const lengthOf = (a: Vector): number => Math.hypot(...a);

function* expansions(): Generator<Comparison> {
  const random = seededRandom(1);
  function onSphere(radius: number): number[] {
    const direction = [random() - 0.5, random() - 0.5, random() - 0.5];
    return direction.map((x) => (radius * x) / lengthOf(direction));
  }
  const [center, a, r] = [[0.3, -0.4, 0], 0.5, 2];
  const sources = Array.from({ length: 20 }, () => minus(center, onSphere(a)));
  const targets = Array.from({ length: 50 }, () => onSphere(r));
  const potential = (x: Vector, from = sources): number =>
    from.reduce((u, y) => u + 1 / lengthOf(minus(x, y)), 0);
  function multipole(p: number, about: Vector, from = sources): Float64Array {
    const moments = new Float64Array((p + 1) ** 2);
    for (const y of from) addScaled(moments, 1, harmonicsAt(p, minus(y, about), false));
    return moments;
  }
  function shifted(p: number, moments: Float64Array): Float64Array {
    const [table, rows] = [new Float64Array(moments.length), Int32Array.of(0)];
    setProducts(
      alongShift(p, center, axialMultipoleShift(p, lengthOf(center))),
      { table: moments, rows },
      { table, rows },
    );
    return table;
  }
  const errorOf = (p: number, moments: Float64Array, exact: (x: Vector) => number): number =>
    Math.max(...targets.map((x) => Math.abs(dot(moments, harmonicsAt(p, x, true)) - exact(x))));

  const [origin, one, reach] = [[0, 0, 0], [onSphere(1)], lengthOf(center) + a];
  for (const p of [2, 10, 30]) {
    const truncated = errorOf(p, multipole(p, origin, one), (x) => potential(x, one));
    yield boundFigure(`(4.5) at r′/r = ½, p = ${p}`, (1 / r) ** (p + 1) / (r - 1), truncated);
    const bound = (sources.length / (r - reach)) * (reach / r) ** (p + 1);
    yield boundFigure(
      `(4.37), p = ${p}`,
      bound,
      errorOf(p, shifted(p, multipole(p, center)), (x) => potential(x)),
    );
  }
  yield errorFigure(
    "(4.30) at p = 55",
    1e-15,
    errorOf(55, multipole(55, origin, one), (x) => potential(x, one)),
  );
  const term = new Float64Array(41 ** 2).fill(1, 13, 14);
  const outgoing = (x: Vector): number => harmonicsAt(3, minus(x, center), true)[13];
  yield errorFigure("(4.31) for l = 3, m = 1, at p = 40", 1e-15, errorOf(40, shifted(40, term), outgoing));
  const direct = multipole(10, origin);
  yield errorFigure(
    "(4.34), mended, p = 10",
    1e-14,
    largestError(shifted(10, multipole(10, center)), (k) => direct[k]),
  );

  const mean = origin.map((_, axis) => sources.reduce((total, y) => total + y[axis], 0) / sources.length);
  for (const theta of [0.1, 0.25, 0.45]) {
    const errors = targets.map((x) =>
      Math.abs(
        potential(
          minus(
            mean,
            x.map((part) => (part * a) / (theta * r)),
          ),
        ) -
          (sources.length * theta) / a,
      ),
    );
    yield boundFigure(
      `(4.10) at θ = ${theta}`,
      ((sources.length / a) * 2 * theta ** 2) / (1 - 2 * theta),
      Math.max(...errors),
    );
  }
}

/** Section 11.2.1 to the letter: Gaussians of variance 2τ on a grid of 2m, w points each way, with τ = πw / 3m². */
function gaussianGridding(points: Float64Array, strengths: Float64Array, m: number, w: number): Float64Array {
  const [size, tau] = [2 * m, (Math.PI * w) / (3 * m * m)];
  const grid = new Float64Array(2 * size);
  points.forEach((x, j) => {
    const below = Math.floor((x * size) / (2 * Math.PI));
    for (let cell = below - w + 1; cell <= below + w; cell++) {
      const weight = Math.exp(-((x - (2 * Math.PI * cell) / size) ** 2) / (4 * tau));
      for (const part of [0, 1]) grid[2 * ((cell + size) % size) + part] += weight * strengths[2 * j + part];
    }
  });
  const spectrum = fft(grid);
  return new Float64Array(2 * m).map((_, at) => {
    const k = (at >> 1) - m / 2;
    return (
      (spectrum[2 * ((k + size) % size) + (at & 1)] * Math.sqrt(Math.PI / tau) * Math.exp(k * k * tau)) / size
    );
  });
}

function* transforms(m: number, count: number): Generator<Comparison> {
  const random = seededRandom(2);
  const points = Float64Array.from({ length: count }, () => 2 * Math.PI * random());
  const strengths = Float64Array.from({ length: 2 * count }, () => random() - 0.5);
  const exact = new Float64Array(2 * m).map((_, at) =>
    points.reduce((total, x, j) => {
      const phase = -((at >> 1) - m / 2) * x - ((at & 1) * Math.PI) / 2;
      return total + strengths[2 * j] * Math.cos(phase) - strengths[2 * j + 1] * Math.sin(phase);
    }, 0),
  );
  for (const [w, eps] of [
    [6, 8e-7],
    [12, 2e-12],
  ]) {
    yield errorFigure(
      `section 11.2, Gaussian gridding, w = ${w}`,
      eps,
      errorInNorm(gaussianGridding(points, strengths, m, w), exact),
    );
    yield boundFigure(
      `nufft1 at that eps`,
      eps,
      errorInNorm(nufft1({ points, strengths, modes: m, eps }), exact),
    );
  }
}

export const oneil2017: Paper = {
  name: "O'Neil 2017",
  notes: [
    "The notes have no experiments. Expected values are their bounds and limits, the tolerance asked for, rounding for an identity, or an independent computation.",
    "The jumps in (2.9) to (2.25) are printed with the wrong sign, and (2.12) lacks a factor 4π.",
    "The identities (4.30), (4.31) and (4.34) are checked in our real harmonics.",
  ],
  *compare() {
    yield* jumps();
    yield* schemes();
    yield* expansions();
    yield* transforms(64, 200);
  },
};
