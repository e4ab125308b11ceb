// The exact scattering of a plane wave along z by the unit sphere, as series in spherical harmonics. A conductor's
// incident field is along x.
import type { SurfaceBoundary, SurfaceScattering } from "@farfield/boundary";
import { gaussLegendre } from "@farfield/quadrature";
import { sphericalBesselJ, sphericalBesselY, type Complex } from "@farfield/special";

type Radial = (n: number, x: number) => number;

const termsFor = (k: number): number => Math.ceil(k + 6 * Math.cbrt(k) + 10);

const slopeOf =
  (f: Radial): Radial =>
  (n, x) =>
    (n / x) * f(n, x) - f(n + 1, x);

/** (x f)′ / x. */
const riccatiSlopeOf =
  (f: Radial): Radial =>
  (n, x) =>
    f(n, x) / x + slopeOf(f)(n, x);

/** B j_n / B h_n at k, for each n: how much outgoing wave cancels a regular one under the boundary operator B. */
function reflections(k: number, operator: (f: Radial) => Radial = (f) => f): Complex[] {
  return Array.from({ length: termsFor(k) }, (_, n) => {
    const ratio = operator(sphericalBesselY)(n, k) / operator(sphericalBesselJ)(n, k);
    return { re: 1 / (1 + ratio ** 2), im: -1 / (ratio + 1 / ratio) };
  });
}

/** P_n(μ) and P_n′(μ). */
function legendre(count: number, mu: number): { values: number[]; slopes: number[] } {
  const [values, slopes] = [
    [1, mu],
    [0, 1],
  ];
  for (let n = 1; n + 1 < count; n++) {
    values.push(((2 * n + 1) * mu * values[n] - n * values[n - 1]) / (n + 1));
    slopes.push((n + 1) * values[n] + mu * slopes[n]);
  }
  return { values, slopes };
}

/** (i/k) Σ c_n weight(n), as its real and imaginary parts. */
function amplitude(k: number, coefficients: readonly Complex[], weight: (n: number) => number): number[] {
  const total = (part: keyof Complex): number =>
    coefficients.reduce((sum, c, n) => sum + c[part] * weight(n), 0);
  return [-total("im") / k, total("re") / k];
}

type Pattern = (direction: Float64Array) => number[];

function acousticPattern(boundary: "soft" | "hard", k: number): Pattern {
  const coefficients = reflections(k, boundary === "hard" ? slopeOf : undefined);
  return ([, , mu]) => {
    const { values } = legendre(coefficients.length, mu);
    return amplitude(k, coefficients, (n) => (2 * n + 1) * values[n]);
  };
}

/** Mie's series: F = (i/k) (S₂ cos φ θ̂ − S₁ sin φ φ̂). */
function conductorPattern(k: number): Pattern {
  const [electric, magnetic] = [reflections(k, riccatiSlopeOf), reflections(k)];
  return ([x, y, mu]) => {
    const { values, slopes } = legendre(electric.length, mu);
    const factor = (n: number): number => (n === 0 ? 0 : (2 * n + 1) / (n * (n + 1)));
    const pi = (n: number): number => factor(n) * slopes[n];
    const tau = (n: number): number => factor(n) * (n * (n + 1) * values[n] - mu * slopes[n]);
    const both = (first: typeof pi, second: typeof pi): number[] => {
      const other = amplitude(k, magnetic, second);
      return amplitude(k, electric, first).map((value, part) => value + other[part]);
    };
    const [s1, s2] = [both(pi, tau), both(tau, pi)];
    const phi = Math.atan2(y, x);
    const [cos, sin] = [Math.cos(phi), Math.sin(phi)];
    const polar = [mu * cos, mu * sin, -Math.hypot(x, y)];
    const azimuthal = [-sin, cos, 0];
    return polar.flatMap((along, axis) =>
      [0, 1].map((part) => s2[part] * cos * along - s1[part] * sin * azimuthal[axis]),
    );
  };
}

/** The far-field pattern, as a function of a unit direction. */
export function spherePattern(boundary: SurfaceBoundary, k: number): Pattern {
  return boundary === "conductor" ? conductorPattern(k) : acousticPattern(boundary, k);
}

/** The scattered sound at a point outside: −Σ (2n + 1) iⁿ c_n h_n(kr) P_n(cos θ). */
export function sphereField(boundary: "soft" | "hard", k: number, [x, y, z]: readonly number[]): number[] {
  const r = Math.hypot(x, y, z);
  const coefficients = reflections(k, boundary === "hard" ? slopeOf : undefined);
  const { values } = legendre(coefficients.length, z / r);
  const field = [0, 0];
  coefficients.forEach(({ re, im }, n) => {
    const [j, yn] = [sphericalBesselJ(n, k * r), sphericalBesselY(n, k * r)];
    const modulus = -(2 * n + 1) * values[n] * Math.hypot(re, im) * Math.hypot(j, yn);
    const phase = (n * Math.PI) / 2 + Math.atan2(im, re) + Math.atan2(yn, j);
    field[0] += modulus * Math.cos(phase);
    field[1] += modulus * Math.sin(phase);
  });
  return field;
}

export interface SphereErrors {
  /** Of the complex pattern, in L² over all directions. */
  readonly pattern: number;
  /** Of the complex pattern straight back, where it is weak. */
  readonly backward: number;
  readonly crossSection: number;
}

const squaredNorm = (values: readonly number[]): number => values.reduce((sum, value) => sum + value ** 2, 0);

/** The relative errors of a solution. */
export function sphereErrors(solved: SurfaceScattering, boundary: SurfaceBoundary, k: number): SphereErrors {
  // The exact |F|² has the harmonics 0 and 2 in longitude, so three longitudes integrate it.
  const longitudes = [0, 1, 2].map((third) => 0.3 + (2 * Math.PI * third) / 3);
  const { nodes, weights } = gaussLegendre(termsFor(k));
  const rings = [...nodes].flatMap((mu) => {
    const sine = Math.sqrt(1 - mu * mu);
    return longitudes.map((phi) => [sine * Math.cos(phi), sine * Math.sin(phi), mu]);
  });
  const directions = [...rings, [0, 0, -1]];
  const found = solved.farField(directions.flat());
  const exactAlong = spherePattern(boundary, k);
  const squares = directions.map((direction, row) => {
    const exact = exactAlong(Float64Array.from(direction));
    const miss = exact.map((value, at) => found[exact.length * row + at] - value);
    return { exact: squaredNorm(exact), miss: squaredNorm(miss) };
  });
  const integral = (name: "exact" | "miss"): number =>
    rings.reduce(
      (sum, _, row) => sum + ((2 * Math.PI) / 3) * weights[Math.floor(row / 3)] * squares[row][name],
      0,
    );
  const back = squares[rings.length];
  return {
    pattern: Math.sqrt(integral("miss") / integral("exact")),
    backward: Math.sqrt(back.miss / back.exact),
    crossSection: Math.abs(solved.crossSection() / integral("exact") - 1),
  };
}
