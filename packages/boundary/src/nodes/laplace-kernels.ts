// The kernels of G = −log(r) / 2π along a curve, each times the speed.
import type { CurveKernel } from "./corrections.js";
import { heightOf, speedOf, type Source } from "./near-rule.js";

export function singleKernel(source: Source): number {
  const { rx, ry } = source;
  return (-Math.log(rx * rx + ry * ry) * speedOf(source)) / (4 * Math.PI);
}

/** ∂G/∂n at the source. */
export function doubleKernel(source: Source): number {
  const { rx, ry } = source;
  return heightOf(source) / (2 * Math.PI * (rx * rx + ry * ry));
}

export type LaplaceKernel = "single" | "double" | "cauchy";

export const laplaceKernels: Record<LaplaceKernel, CurveKernel> = {
  single: { width: 1, evaluate: (source, _nx, _ny, out) => void (out[0] = singleKernel(source)) },
  double: { width: 1, evaluate: (source, _nx, _ny, out) => void (out[0] = doubleKernel(source)) },
  /** γ′ / 2πi (γ − x), whose real part is minus the double layer's kernel. */
  cauchy: {
    width: 2,
    evaluate(source, _nx, _ny, out) {
      const { rx, ry, dx, dy } = source;
      out[0] = -doubleKernel(source);
      out[1] = (rx * dx + ry * dy) / (2 * Math.PI * (rx * rx + ry * ry));
    },
  },
};
