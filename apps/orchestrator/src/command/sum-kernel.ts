// From the options of `sum` to its kernel.
import { FarfieldError } from "@farfield/core";
import { cauchy, coulomb, gauss, laplace, plummer, stokes, yukawa, type Kernel } from "@farfield/fmm";
import type { KernelName } from "./sum-program.js";

type Parameter = "wavenumber" | "viscosity" | "softening" | "delta";

export interface KernelFlags extends Readonly<Partial<Record<Parameter, number>>> {
  readonly kernel: KernelName;
  readonly kernelModule?: string;
}

interface BuiltIn {
  readonly make: (value: number) => Kernel;
  /** The option that gives `make` its value. */
  readonly parameter?: Parameter;
  readonly byDefault?: number;
}

const builtIn: Readonly<Record<KernelName, BuiltIn>> = {
  coulomb: { make: coulomb },
  laplace: { make: laplace },
  cauchy: { make: cauchy },
  yukawa: { make: (wavenumber) => yukawa({ wavenumber }), parameter: "wavenumber" },
  stokes: { make: (viscosity) => stokes({ viscosity }), parameter: "viscosity", byDefault: 1 },
  plummer: { make: (softening) => plummer({ softening }), parameter: "softening" },
  gauss: { make: (delta) => gauss({ delta }), parameter: "delta" },
};

export async function chooseKernel(flags: KernelFlags): Promise<Kernel> {
  const { kernel, kernelModule } = flags;
  for (const [name, { parameter }] of Object.entries(builtIn)) {
    if (parameter && flags[parameter] !== undefined && name !== kernel)
      throw new FarfieldError("INVALID_ARGUMENT", `--${parameter} is only for --kernel ${name}`);
  }
  if (kernelModule !== undefined) return (await import("../kernel-module.js")).loadKernelModule(kernelModule);
  const { make, parameter, byDefault } = builtIn[kernel];
  const value = parameter ? (flags[parameter] ?? byDefault) : 0;
  if (value === undefined)
    throw new FarfieldError("INVALID_ARGUMENT", `--kernel ${kernel} needs --${parameter}`);
  return make(value);
}
