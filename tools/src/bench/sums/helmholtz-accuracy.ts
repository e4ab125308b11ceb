/** The errors of Helmholtz sums in space, at the sizes that cost too much for the tests. */
import { seededRandom } from "@farfield/core/internal";
import { directSum, helmholtz, sum } from "@farfield/fmm";
import { distributions, relativeError } from "@farfield/fmm/internal";
import { chosenCases, type Benchmark } from "../harness/benchmark.js";
import { atTargets } from "./input.js";

const WAVELENGTHS = [1e-8, 1, 10, 60];
const TOLERANCES = [1e-3, 1e-6, 1e-10];

interface Geometry {
  readonly sources: Float64Array;
  readonly targets?: Float64Array;
}

const inCube = (count: number): Float64Array => distributions.cube(count, 1).points;
const inCluster = (x: number): number => 0.13 + 1e-6 * x;

/** Each is 1 across. */
const geometries: Record<string, (count: number) => Geometry> = {
  sphere: (count) => ({ sources: distributions.sphere(count, 1).points }),
  cube: (count) => ({ sources: inCube(count) }),
  /** Half of the points lie within a millionth of the cube's side. */
  cluster: (count) => ({ sources: inCube(count).map((x, k) => (2 * k < 3 * count ? inCluster(x) : x)) }),
  /** All the sources do, so no near field hides the error at the targets, which fill the cube. */
  beacon: (count) => ({ sources: inCube(Math.ceil(count / 10)).map(inCluster), targets: inCube(count) }),
};

/** The larger of the errors in the potential and the gradient, over `eps`, for each tolerance. */
function errorsOf(geometry: Geometry, wavelengths: number): number[] {
  const { sources, targets = sources } = geometry;
  const [wavenumber, count] = [2 * Math.PI * wavelengths, targets.length / 3];
  const random = seededRandom(4);
  const numbers = (width: number, size: number): Float64Array =>
    new Float64Array((width * sources.length) / 3).map(() => size * (random() - 0.5));
  // Dipoles of this size give about as much as the charges do.
  const strengths = { charges: numbers(2, 1), dipoles: numbers(6, 1 / Math.max(wavenumber, 30)) };
  const problem = { kernel: helmholtz({ wavenumber }), ...geometry, ...strengths };
  const exact = directSum({ ...problem, targets: atTargets(targets, count, 3) });
  return TOLERANCES.map((eps) => {
    const { potential, gradient } = sum({ ...problem, eps, method: "fmm" });
    const error = Math.max(
      relativeError(atTargets(potential, count, 2), exact.potential, 2),
      relativeError(atTargets(gradient, count, 6), exact.gradient, 6),
    );
    return error / eps;
  });
}

export const helmholtzAccuracy: Benchmark = {
  name: "helmholtz3d-accuracy",
  summary: "the errors of charges and dipoles in space, from 1e-8 of a wavelength to 60",
  onRequest: true,
  run(options) {
    const count = Math.ceil(options.count / 10);
    const names = options.only ?? Object.keys(geometries);
    const results = chosenCases(geometries, options).flatMap((make, g) =>
      WAVELENGTHS.map((wavelengths) => ({
        name: names[g],
        wavelengths,
        errors: errorsOf(make(count), wavelengths),
      })),
    );
    const rows = results.map(({ name, wavelengths, errors }) => ({
      points: name,
      wavelengths,
      ...Object.fromEntries(errors.map((error, k) => [TOLERANCES[k].toExponential(), error])),
    }));
    const worst = Math.max(...results.flatMap(({ errors }) => errors));
    return {
      tables: [{ title: `${count} points: the larger error of potential and gradient, over eps`, rows }],
      figures: [{ name: "the largest error over eps", value: worst, atMost: 1 }],
    };
  },
};
