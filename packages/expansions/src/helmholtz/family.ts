import type { KernelMathematics } from "../operators.js";
import type { HelmholtzKernel } from "./kernel.js";

export const helmholtzFamily: Record<number, (kernel: HelmholtzKernel) => KernelMathematics> = {};
