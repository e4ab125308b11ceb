// Proxies serve only a kernel that is smooth off the diagonal, and nothing else says whether a user's is.
import { FarfieldError } from "@farfield/core";
import { sampleIndices, seededRandom } from "@farfield/core/internal";
import { relativeError } from "../relative-error.js";
import { directLineSum, type LineMathematics } from "./kernels.js";
import { compress, compressionFor, type LineOperator } from "./operator.js";

const PROBES = 32;
const ATTEMPTS = 3;

/** `compress`, with more proxies and a finer tolerance until a sum of random charges is right at some targets. */
export function compressAndVerify(
  kernel: LineMathematics,
  points: { sources: Float64Array; targets?: Float64Array },
  eps: number,
): LineOperator {
  const { sources, targets = sources } = points;
  const random = seededRandom(1);
  const charges = sources.map(() => 2 * random() - 1);
  const probes = sampleIndices(targets.length, PROBES, random);
  const atProbes = (values: Float64Array): Float64Array => Float64Array.from(probes, (i) => values[i]);
  const exact = directLineSum(kernel.evaluate, sources, charges, atProbes(targets));

  let { tolerance, proxyCount } = compressionFor(eps);
  let error = 0;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++, tolerance /= 4, proxyCount *= 3) {
    const operator = compress(kernel, points, { tolerance, proxyCount });
    error = relativeError(atProbes(operator.apply(charges)), exact, 1);
    if (error <= eps / 2) return operator;
  }
  const found = `the kernel compresses only to ${error.toExponential(1)}, where eps is ${eps}`;
  throw new FarfieldError("UNREACHABLE_TOLERANCE", `${found}; expected one that is smooth off the diagonal`);
}
