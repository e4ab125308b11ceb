import { sampleIndices, seededRandom } from "@farfield/core/internal";
import { relativeError } from "../src/relative-error.js";
import { pickRows } from "./reference.js";

/** u, ∇u and xx xy yy of −q log r + p·d/r², in real arithmetic, for d = (x, y) from the source. */
function addLogarithm(sum, x, y, q, _, px, py) {
  const r2 = x * x + y * y;
  const pd = (px * x + py * y) / r2;
  const outer = (2 * q + 8 * pd) / r2;
  sum[0] += pd - 0.5 * q * Math.log(r2);
  sum[1] += (px - (q + 2 * pd) * x) / r2;
  sum[2] += (py - (q + 2 * pd) * y) / r2;
  sum[3] += (outer * x * x - (4 * px * x) / r2 - q - 2 * pd) / r2;
  sum[4] += (outer * x * y - (2 * (px * y + py * x)) / r2) / r2;
  sum[5] += (outer * y * y - (4 * py * y) / r2 - q - 2 * pd) / r2;
}

/** q/d + p/d² and its two derivatives. */
function addCauchy(sum, x, y, qx, qy, px, py) {
  const r2 = x * x + y * y;
  for (let k = 0, re = x / r2, im = -y / r2; k < 3; k++) {
    const nextRe = (-(k + 1) * (re * x + im * y)) / r2;
    const nextIm = (-(k + 1) * (im * x - re * y)) / r2;
    sum[2 * k] += qx * re - qy * im - (px * nextRe - py * nextIm);
    sum[2 * k + 1] += qx * im + qy * re - (px * nextIm + py * nextRe);
    re = nextRe;
    im = nextIm;
  }
}

/** The sum by plain loops that share nothing with the library, at some seeded targets. */
export function planeReference({ kernel, sources, charges, dipoles, targets = sources }, size = 200) {
  const isCauchy = kernel?.name === "cauchy";
  const factor = kernel?.name === "laplace" ? 1 / (2 * Math.PI) : 1;
  const add = isCauchy ? addCauchy : addLogarithm;
  const indices = sampleIndices(targets.length / 2, size, seededRandom(99));
  const count = sources.length / 2;
  const q = charges ?? new Float64Array(2 * count);
  const p = dipoles ?? new Float64Array(2 * count);
  const rows = Array.from(indices, (i) => {
    const sum = new Float64Array(6);
    for (let j = 0; j < count; j++) {
      const x = targets[2 * i] - sources[2 * j];
      const y = targets[2 * i + 1] - sources[2 * j + 1];
      if (x === 0 && y === 0) continue;
      add(sum, x, y, q[isCauchy ? 2 * j : j], isCauchy ? q[2 * j + 1] : 0, p[2 * j], p[2 * j + 1]);
    }
    return [...sum].map((value) => factor * value);
  });
  const edges = isCauchy ? [0, 2, 4, 6] : [0, 1, 3, 6];
  return { indices, fields: [0, 1, 2].map((k) => rows.flatMap((row) => row.slice(edges[k], edges[k + 1]))) };
}

/** The errors of potential, gradient and a tenth of the Hessian's, as far as the result has them. */
export function planeErrors({ potential, gradient, hessian }, { indices, fields }) {
  return [potential, gradient, hessian]
    .filter((found) => found.length > 0)
    .map((found, k) => {
      const width = fields[k].length / indices.length;
      return relativeError(pickRows(found, indices, width), fields[k], width) / (k === 2 ? 10 : 1);
    });
}
