// From the options of `sum` to its kernel.
import {
  cauchy,
  coulomb,
  gauss,
  helmholtz,
  laplace,
  plummer,
  stokes,
  yukawa,
  type Kernel,
} from "@farfield/fmm";
import { usageError } from "../shared/errors.js";
import type { KernelFlags, KernelName, KernelParameters } from "./program.js";

interface BuiltIn {
  readonly make: (given: KernelParameters) => Kernel;
  /** The option that `make` reads. */
  readonly parameter?: keyof KernelParameters;
}

const DEFAULTS = { viscosity: 1 };

function screened({ wavenumber: { re, im } }: KernelParameters): Kernel {
  if (im !== 0) throw usageError("--wavenumber is complex; expected a real one, or --kernel helmholtz");
  return yukawa({ wavenumber: re });
}

const builtIn: Readonly<Record<KernelName, BuiltIn>> = {
  coulomb: { make: coulomb },
  laplace: { make: laplace },
  cauchy: { make: cauchy },
  yukawa: { make: screened, parameter: "wavenumber" },
  helmholtz: { make: ({ wavenumber }) => helmholtz({ wavenumber }), parameter: "wavenumber" },
  stokes: { make: ({ viscosity }) => stokes({ viscosity }), parameter: "viscosity" },
  plummer: { make: ({ softening }) => plummer({ softening }), parameter: "softening" },
  gauss: { make: ({ delta }) => gauss({ delta }), parameter: "delta" },
};

function checkParametersFit(flags: KernelFlags): void {
  const entries = Object.entries(builtIn);
  for (const [, { parameter }] of entries) {
    if (!parameter || flags[parameter] === undefined || parameter === builtIn[flags.kernel].parameter)
      continue;
    const takers = entries.filter(([, other]) => other.parameter === parameter).map(([name]) => name);
    throw usageError(`--${parameter} is only for --kernel ${takers.join(" or ")}`);
  }
}

export async function chooseKernel(flags: KernelFlags): Promise<Kernel> {
  const { kernel, kernelModule } = flags;
  checkParametersFit(flags);
  if (kernelModule !== undefined)
    return (await import("../../runners/kernel-module.js")).loadKernelModule(kernelModule);
  const { make, parameter } = builtIn[kernel];
  const given = { ...DEFAULTS, ...flags };
  if (parameter && given[parameter] === undefined)
    throw usageError(`--kernel ${kernel} needs --${parameter}`);
  return make(given as KernelParameters);
}
