import type { KernelMathematics } from "../operators.js";
import { wavenumberOf, type HelmholtzKernel } from "./kernel.js";
import { planeHelmholtz } from "./plane/operators.js";
import { spaceHelmholtz } from "./space/operators.js";

export const helmholtzFamily: Record<number, (kernel: HelmholtzKernel) => KernelMathematics> = {
  2: (kernel) => planeHelmholtz(wavenumberOf(kernel)),
  3: (kernel) => spaceHelmholtz(wavenumberOf(kernel)),
};
