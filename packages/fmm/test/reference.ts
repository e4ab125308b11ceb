import { sampleIndices, seededRandom } from "@farfield/core/internal";
import { expect } from "vitest";
import { relativeError } from "../src/relative-error.js";

export const isFull = process.env.FARFIELD_TEST === "full";

export const pickRows = (values, indices, width) =>
  Float64Array.from(
    { length: indices.length * width },
    (_, k) => values[indices[Math.floor(k / width)] * width + (k % width)],
  );

/** The sum of 1/r by plain loops that share nothing with the library, at 1,000 seeded targets. */
export function reference({ sources, charges, dipoles, targets = sources, derivatives = 1 }, size = 1000) {
  const indices = sampleIndices(targets.length / 3, size, seededRandom(99));
  const [potential, gradient, hessian] = [1, 3, 6].map((width) => new Float64Array(width * indices.length));
  const d = new Float64Array(3);
  const p = new Float64Array(3);
  indices.forEach((target, i) => {
    for (let j = 0; 3 * j < sources.length; j++) {
      for (let k = 0; k < 3; k++) {
        d[k] = targets[3 * target + k] - sources[3 * j + k];
        p[k] = dipoles ? dipoles[3 * j + k] : 0;
      }
      const r2 = d[0] * d[0] + d[1] * d[1] + d[2] * d[2];
      if (r2 === 0) continue;
      const r = Math.sqrt(r2);
      const q = charges ? charges[j] : 0;
      const pd = (p[0] * d[0] + p[1] * d[1] + p[2] * d[2]) / r2;
      potential[i] += (q + pd) / r;
      for (let a = 0, entry = 6 * i; a < 3; a++) {
        gradient[3 * i + a] += (p[a] - (q + 3 * pd) * d[a]) / (r * r2);
        for (let b = a; b < 3 && derivatives === 2; b++) {
          const outer = ((3 * q + 15 * pd) * d[a] * d[b] - 3 * (p[a] * d[b] + p[b] * d[a])) / r2;
          hessian[entry++] += (outer - (a === b ? q + 3 * pd : 0)) / (r * r2);
        }
      }
    }
  });
  return { indices, potential, gradient, hessian };
}

/** The errors of potential, gradient and Hessian, as far as the result has them. */
export function errorsOf(result, exact) {
  return Object.entries({ potential: 1, gradient: 3, hessian: 6 })
    .filter(([name]) => result[name].length > 0)
    .map(([name, width]) => relativeError(pickRows(result[name], exact.indices, width), exact[name], width));
}

export function expectWithin(eps, result, exact) {
  errorsOf(result, exact).forEach((error, k) => {
    expect(error, `derivative ${k} at eps ${eps}`).toBeLessThanOrEqual(k === 2 ? 10 * eps : eps);
  });
}
