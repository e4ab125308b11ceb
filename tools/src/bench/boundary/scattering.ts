/** Scattering by spheres, against their exact series. */
import type { SurfaceBoundary } from "@farfield/boundary";
import { chosenCases, type Benchmark, type Figure } from "../harness/benchmark.js";
import { probe } from "../harness/process.js";

const eps = 1e-4;

/** For each k·radius, the divisions of the finer of two meshes. The other has half as many. */
const SPHERES = [
  { label: "1", wavenumber: 1, divisions: 10 },
  { label: "π", wavenumber: Math.PI, divisions: 16 },
  { label: "10", wavenumber: 10, divisions: 24 },
];

const BOUNDARIES: Record<string, SurfaceBoundary> = { soft: "soft", hard: "hard", conductor: "conductor" };

export const scattering: Benchmark = {
  name: "scattering",
  summary: "soft, hard and conducting spheres against their series, and the order of the error",
  onRequest: true,
  async run(options) {
    const rows = [];
    const figures: Figure[] = [];
    for (const boundary of chosenCases(BOUNDARIES, options)) {
      for (const { label, wavenumber, divisions } of SPHERES) {
        const coarse = await probe("sphereScattering", {
          boundary,
          wavenumber,
          divisions: divisions / 2,
          eps,
        });
        const fine = await probe("sphereScattering", { boundary, wavenumber, divisions, eps });
        const order = Math.log2(coarse.errors.pattern / fine.errors.pattern);
        rows.push({
          boundary,
          "k·radius": label,
          triangles: fine.triangles,
          iterations: fine.iterations,
          seconds: fine.seconds,
          pattern: fine.errors.pattern,
          order,
          backward: fine.errors.backward,
          "cross section": fine.errors.crossSection,
        });
        figures.push(
          { name: `error of the ${boundary} pattern at ${label}`, value: fine.errors.pattern, atMost: 0.01 },
          { name: `its order`, value: order, atLeast: 1.8 },
        );
      }
    }
    return { tables: [{ title: `Relative errors of the far field, at eps ${eps}`, rows }], figures };
  },
};

export const largeScattering: Benchmark = {
  name: "scattering-large",
  summary: "peak memory and error for a soft sphere of 300,000 triangles, 15 wavelengths across",
  onRequest: true,
  async run({ count }) {
    // A smaller count keeps the triangles to a wavelength.
    const scale = Math.sqrt(count / 1e6);
    const request = { wavenumber: 15 * Math.PI * scale, divisions: Math.ceil(123 * scale), eps };
    const { triangles, iterations, seconds, peakBytes, errors } = await probe("sphereScattering", {
      boundary: "soft",
      ...request,
    });
    const row = {
      triangles,
      wavelengths: 15 * scale,
      iterations,
      seconds,
      "peak GB": peakBytes / 1e9,
      ...errors,
    };
    return {
      tables: [
        { title: `A soft sphere at eps ${eps}, with the relative errors of its far field`, rows: [row] },
      ],
      figures: [
        { name: `peak GB at ${triangles} triangles`, value: peakBytes / 1e9, atMost: 8 },
        { name: "error of the pattern", value: errors.pattern, atMost: 0.01 },
      ],
    };
  },
};
