// Kernels of the kernel-independent method, each beside its formula. A formula adds to `u` and `g` the potential and
// the gradient that the strength `q` gives at the offset `d` of length `r`.
import { sampleIndices, seededRandom } from "@farfield/core/internal";
import { coulomb, customKernel, plummer, stokes, withShortRange, yukawa } from "@farfield/fmm";
import { relativeError } from "@farfield/fmm/internal";
import { besselK } from "@farfield/special";
import { families } from "./families.js";
import { pickRows } from "./reference.js";

const { PI, exp, log, sqrt, cos, sin } = Math;
const lengthOf = (d) => sqrt(d[0] ** 2 + (d[1] ?? 0) ** 2 + (d[2] ?? 0) ** 2);

/** From f(r) and f′(r)/r. */
const radial = (f, slope) => (d, r, q, u, g) => {
  u[0] += q[0] * f(r);
  for (let k = 0, factor = q[0] * slope(r); k < d.length; k++) g[k] += factor * d[k];
};

const stokeslet = (factor, diagonal, power) => (d, r, q, u) => {
  const along = d.reduce((sum, x, k) => sum + x * q[k], 0) / r ** power;
  for (let k = 0; k < d.length; k++) u[k] += factor * (diagonal(r) * q[k] + along * d[k]);
};

const ofRadial = (f, slope) => ({
  evaluate: (d) => f(lengthOf(d)),
  gradient(d, out) {
    for (let k = 0, factor = slope(lengthOf(d)); k < d.length; k++) out[k] = factor * d[k];
  },
});

const root = [(r) => 1 / sqrt(r), (r) => -0.5 / (r * r * sqrt(r))];
const multiquadric = [(r) => sqrt(r * r + 0.01), (r) => 1 / sqrt(r * r + 0.01)];
const bump = [(r) => 3 - 100 * r * r, () => -200];
const within = (cutoff, f) => (r) => (r < cutoff ? f(r) : 0);

/** (d₀ + 2i d₁)/r², which has no symmetry between its ends. */
const skew = {
  dim: 2,
  complex: true,
  evaluate(d, out) {
    out[0] = d[0] / (d[0] ** 2 + d[1] ** 2);
    out[1] = (2 * d[1]) / (d[0] ** 2 + d[1] ** 2);
  },
};

/** exp(ir)/(1 + r) on the line, with its derivative. */
const wave = (r) => [cos(r) / (1 + r), sin(r) / (1 + r)];
const waveSlope = (d, r, [re, im] = wave(r)) =>
  [-im - re / (1 + r), re - im / (1 + r)].map((x) => Math.sign(d[0]) * x);
function addProduct([a, b], q, to) {
  to[0] += a * q[0] - b * q[1];
  to[1] += a * q[1] + b * q[0];
}

export const anyKernels = {
  "yukawa in space": {
    kernel: yukawa({ wavenumber: 0.1 }),
    formula: radial(
      (r) => exp(-0.1 * r) / (4 * PI * r),
      (r) => (-exp(-0.1 * r) * (1 + 0.1 * r)) / (4 * PI * r ** 3),
    ),
  },
  "yukawa in the plane": {
    kernel: yukawa({ wavenumber: 0.1 }),
    dim: 2,
    formula: radial(
      (r) => besselK(0, 0.1 * r) / (2 * PI),
      (r) => (-0.1 * besselK(1, 0.1 * r)) / (2 * PI * r),
    ),
  },
  "stokes in space": {
    kernel: stokes({ viscosity: 2 }),
    width: 3,
    formula: stokeslet(1 / (16 * PI), (r) => 1 / r, 3),
  },
  "stokes in the plane": {
    kernel: stokes(),
    dim: 2,
    width: 2,
    formula: stokeslet(1 / (4 * PI), (r) => -log(r), 2),
  },
  "plummer in space": {
    kernel: plummer({ softening: 0.01 }),
    isFinite: true,
    formula: radial(
      (r) => 1 / sqrt(r * r + 1e-4),
      (r) => -1 / sqrt(r * r + 1e-4) ** 3,
    ),
  },
  "plummer in the plane": {
    kernel: plummer({ softening: 0.01 }),
    dim: 2,
    isFinite: true,
    formula: radial(
      (r) => -0.5 * log(r * r + 1e-4),
      (r) => -1 / (r * r + 1e-4),
    ),
  },
  "a real kernel in space": {
    kernel: customKernel({ dim: 3, ...ofRadial(...root) }),
    formula: radial(...root),
  },
  "a real kernel on grids": {
    kernel: customKernel({
      dim: 2,
      compression: "chebyshev",
      singular: false,
      ...ofRadial(...multiquadric),
    }),
    dim: 2,
    isFinite: true,
    decades: [1e-2, 1e-4],
    formula: radial(...multiquadric),
  },
  "a complex kernel in the plane": {
    kernel: customKernel(skew),
    dim: 2,
    width: 2,
    formula: (d, r, q, u) => addProduct([d[0] / (r * r), (2 * d[1]) / (r * r)], q, u),
  },
  "a complex kernel on the line": {
    kernel: customKernel({
      dim: 1,
      complex: true,
      evaluate: (d, out) => out.set(wave(lengthOf(d))),
      gradient: (d, out) => out.set(waveSlope(d, lengthOf(d))),
    }),
    dim: 1,
    width: 2,
    formula(d, r, q, u, g) {
      addProduct(wave(r), q, u);
      addProduct(waveSlope(d, r), q, g);
    },
  },
  "a row of two kernels on the line": {
    kernel: customKernel({ dim: 1, columns: 2, evaluate: (d, out) => out.set([1 / d[0], log(lengthOf(d))]) }),
    dim: 1,
    width: 2,
    formula: (d, r, q, u) => (u[0] += q[0] / d[0] + q[1] * log(r)),
  },
  "coulomb with a short range": {
    kernel: withShortRange(coulomb(), { cutoff: 0.1, ...ofRadial(...bump) }),
    formula: radial(
      (r) => 1 / r + within(0.1, bump[0])(r),
      (r) => -1 / r ** 3 + within(0.1, bump[1])(r),
    ),
  },
};

/** A family's points with their first coordinates only, and each of its charges made `width` numbers. */
export function inputOf({ dim = 3, width = 1 }, family, count, seed) {
  const { sources, targets, charges } = families[family](count, seed);
  const project = (points) => points?.filter((_, k) => k % 3 < dim);
  const widened = Float64Array.from(
    { length: width * charges.length },
    (_, k) => charges[Math.floor(k / width)] * (1 - 0.7 * (k % width)),
  );
  return { dim, sources: project(sources), targets: project(targets), charges: widened };
}

/** The larger of the errors of potential and gradient at seeded targets, by plain loops over the formula. */
export function errorByFormula({ formula, width = 1, isFinite }, input, result, size = 200) {
  const { dim, sources, targets = sources, charges } = input;
  const count = targets.length / dim;
  const indices = sampleIndices(count, size, seededRandom(99));
  const found = [result.potential, result.gradient];
  const widths = found.map((values) => values.length / count);
  const exact = widths.map((fields) => new Float64Array(fields * indices.length));
  const [d, q] = [new Float64Array(dim), new Float64Array(width)];
  indices.forEach((target, i) => {
    const [u, g] = exact.map((values, k) => values.subarray(i * widths[k], (i + 1) * widths[k]));
    for (let j = 0; j * dim < sources.length; j++) {
      for (let k = 0; k < dim; k++) d[k] = targets[target * dim + k] - sources[j * dim + k];
      for (let k = 0; k < width; k++) q[k] = charges[j * width + k];
      if (isFinite || lengthOf(d) > 0) formula(d, lengthOf(d), q, u, g);
    }
  });
  return Math.max(
    ...widths.map(
      (fields, k) => fields && relativeError(pickRows(found[k], indices, fields), exact[k], fields),
    ),
  );
}
