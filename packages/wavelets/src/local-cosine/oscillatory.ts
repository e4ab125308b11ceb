// Oscillatory integrals over a closed curve: part F of Rokhlin, Coifman and Wickerhauser (1994).
import type { Numbers } from "@farfield/core";
import {
  checkEps,
  checkFinite,
  checkFunction,
  checkInteger,
  checkNumber,
  checkOptions,
  invalidArgument,
  toPoints,
  toValues,
} from "@farfield/core/internal";
import { fft, ifft, type SparseMatrix } from "@farfield/linalg";
import { modulus, multiplyInto } from "@farfield/linalg/internal";
import { gaussLegendre } from "@farfield/quadrature";
import { besselI, type Complex } from "@farfield/special";
import { LocalCosines, type LocalCosineBasis, type LocalCosineOptions } from "./basis.js";
import { sparseForm, type ColumnWriter } from "./sparse-form.js";
import type { Bell } from "./windows.js";

/** By default there are √N / 2 windows, and the bell follows from `eps`. */
export interface OscillatoryOptions extends Omit<LocalCosineOptions, "size"> {
  /** x and y around a closed curve, at equal steps of a smooth parameter, without repeating the first point. */
  readonly points: Numbers;
  /** ν, for the kernel exp(iνr). */
  readonly wavenumber?: number;
  /** In place of that: any function of the distance r. At r = 0 it gives the diagonal. */
  readonly kernel?: (r: number) => Complex;
  /** One for each point. The default is the trapezoidal rule for the arc length. */
  readonly weights?: Numbers;
  /** The relative error of the kernel's matrix in the Frobenius norm, from 1e-12 to 0.5. The default is 1e-6. */
  readonly eps?: number;
}

export interface OscillatoryOperator {
  readonly size: number;
  readonly basis: LocalCosineBasis;
  /** W K Wᵀ, without the weights. It is complex, and acts on coefficients. */
  readonly matrix: SparseMatrix;
  readonly entryCount: number;
  /** Σ_j K(|z_i − z_j|) w_j f_j for complex samples f. It may be passed on as a plain function. */
  readonly apply: (samples: Numbers) => Float64Array;
}

/** |z′| times the step, with the derivative of the trigonometric interpolant of z = x + iy. */
function arcLengths(points: Float64Array): Float64Array {
  const n = points.length / 2;
  const frequencyOf = (k: number): number => (2 * k === n ? 0 : 2 * k < n ? k : k - n);
  const derivative = ifft(fft(points).map((part, at) => frequencyOf(at >> 1) * part));
  return new Float64Array(n).map(
    (_, j) => ((2 * Math.PI) / n) * modulus(derivative[2 * j], derivative[2 * j + 1]),
  );
}

function kernelOf({ wavenumber, kernel }: OscillatoryOptions): (r: number) => Complex {
  if (kernel === undefined) {
    const nu = checkNumber("wavenumber", wavenumber);
    return (r) => ({ re: Math.cos(nu * r), im: Math.sin(nu * r) });
  }
  checkFunction("kernel", kernel);
  if (wavenumber !== undefined)
    throw invalidArgument("wavenumber", wavenumber, "none, since kernel is given");
  return kernel;
}

function columnsOf(points: Float64Array, kernel: (r: number) => Complex): ColumnWriter {
  return (j, re, im) => {
    for (let i = 0; i < re.length; i++) {
      const r = modulus(points[2 * i] - points[2 * j], points[2 * i + 1] - points[2 * j + 1]);
      const value = kernel(r) as Complex | null | undefined;
      if (!value || !Number.isFinite(value.re + value.im)) {
        throw invalidArgument(`kernel(${r})`, value, "{ re, im }, both finite");
      }
      re[i] = value.re;
      im[i] = value.im;
    }
  };
}

/**
 * sin θ, for an angle θ that grows as the integral of Kaiser's window. Its spectrum falls to about `eps` in few
 * frequencies, and at 1e-6 it leaves under half the entries that the default bell of the basis does.
 */
function bellFor(eps: number): Bell {
  const shape = Math.log(1 / eps);
  const { nodes, weights } = gaussLegendre(32);
  const kaiser = (t: number): number => besselI(0, shape * Math.sqrt(1 - t * t));
  const integralTo = (t: number): number =>
    t * nodes.reduce((sum, x, k) => sum + weights[k] * kaiser(t * x), 0);
  const whole = integralTo(1);
  return (t) => Math.sin((Math.PI / 4) * (1 + integralTo(t) / whole));
}

/** The real and the imaginary parts go through a real transform in turn. */
function transformParts(values: Float64Array, transform: (part: Float64Array) => void): Float64Array {
  const part = new Float64Array(values.length / 2);
  for (let offset = 0; offset < 2; offset++) {
    for (let i = 0; i < part.length; i++) part[i] = values[2 * i + offset];
    transform(part);
    for (let i = 0; i < part.length; i++) values[2 * i + offset] = part[i];
  }
  return values;
}

/**
 * The sparse form of f ↦ ∫ exp(iν|z(s) − z(t)|) f(t) dt. Between two windows the phase is nearly linear, so it joins
 * only the cosines whose frequencies are near ν z′·Δ at each end, for the direction Δ between them. That leaves
 * O(N log N) entries at a fixed number of points to a wavelength. Finding them evaluates the kernel 2N² times.
 */
export function oscillatoryOperator(options: OscillatoryOptions): OscillatoryOperator {
  checkOptions("options", options, ["points", "wavenumber", "kernel", "weights", "eps", "windows", "bell"]);
  const points = toPoints("points", options.points, 2);
  checkFinite("points", points);
  const size = checkInteger("the number of points", points.length / 2, 3);
  const eps = checkEps(options.eps ?? 1e-6, 1e-12);
  const weights =
    options.weights === undefined
      ? arcLengths(points)
      : new Float64Array(toValues("weights", options.weights, size));
  const { windows = Math.ceil(Math.sqrt(size) / 2), bell = bellFor(eps) } = options;
  const cosines = new LocalCosines({ size, windows, bell });
  const matrix = sparseForm(cosines, columnsOf(points, kernelOf(options)), eps);

  function apply(samples: Numbers): Float64Array {
    const weighted = toValues("samples", samples, 2 * size).map((part, at) => weights[at >> 1] * part);
    const image = new Float64Array(2 * size);
    multiplyInto(
      matrix,
      transformParts(weighted, (part) => cosines.forward(part)),
      image,
    );
    return transformParts(image, (part) => cosines.inverse(part));
  }
  return { size, basis: cosines.toBasis(), matrix, entryCount: matrix.rowIndices.length, apply };
}
