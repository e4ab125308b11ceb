import type { KernelMathematics } from "../operators.js";
import { wavenumberOf, type HelmholtzKernel } from "./kernel.js";
import { spaceHelmholtz } from "./space/operators.js";

export const helmholtzFamily: Record<number, (kernel: HelmholtzKernel) => KernelMathematics> = {
  3: (kernel) => spaceHelmholtz(wavenumberOf(kernel)),
};
