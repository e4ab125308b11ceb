import { checkInteger, checkOptions } from "@farfield/core/internal";
import { gaussLegendre } from "../classical/legendre.js";
import { emptyRule, type Rule } from "../rule.js";

export interface SphereOptions {
  /** The nodes on each ring, at least degree + 1: a length that suits an FFT, say. Default: twice the rings. */
  readonly azimuths?: number;
}

/** Node `ring * azimuths + j` is at the longitude 2πj / azimuths. The rings ascend in z. */
export interface SphereRule extends Rule {
  readonly rings: number;
  readonly azimuths: number;
}

const MOST_DEGREE = 10_000;

/** The cosine and sine of 2πj / count, from angles in the first quadrant, so that mirror images are exact. */
function onCircle(j: number, count: number): [number, number] {
  const upper = Math.min(j, count - j);
  const sin = Math.sin((Math.PI * Math.min(2 * upper, count - 2 * upper)) / count);
  return [Math.sin((Math.PI * (count - 4 * upper)) / (2 * count)), upper === j ? sin : -sin];
}

/**
 * A rule on the unit sphere that is exact for the harmonics up to `degree`: Gauss-Legendre in z, times equal steps
 * in longitude. The nodes are rows x y z, and the weights add up to 4π.
 */
export function sphereRule(degree: number, options: SphereOptions = {}): SphereRule {
  checkOptions("options", options, ["azimuths"]);
  const rings = (checkInteger("degree", degree, 0, MOST_DEGREE) >> 1) + 1;
  const azimuths = checkInteger("azimuths", options.azimuths ?? 2 * rings, degree + 1, 2 * MOST_DEGREE);
  const heights = gaussLegendre(rings);
  const radii = heights.nodes.map((z) => Math.sqrt((1 - z) * (1 + z)));
  const { nodes, weights } = emptyRule(rings * azimuths, 3);
  for (let j = 0; j < azimuths; j++) {
    const [cos, sin] = onCircle(j, azimuths);
    for (let ring = 0; ring < rings; ring++) {
      const i = ring * azimuths + j;
      nodes[3 * i] = radii[ring] * cos;
      nodes[3 * i + 1] = radii[ring] * sin;
      nodes[3 * i + 2] = heights.nodes[ring];
      weights[i] = (2 * Math.PI * heights.weights[ring]) / azimuths;
    }
  }
  return { nodes, weights, rings, azimuths };
}
