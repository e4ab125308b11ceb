// Sources spread over the region inside the curves. A particular solution of −Δv = f comes from an FFT on a box around
// them, and Green's identity turns it into the potential of f on the region alone. So the region needs no mesh.
import { FarfieldError } from "@farfield/core";
import { checkFunction, invalidArgument } from "@farfield/core/internal";
import { fft, nufft2 } from "@farfield/linalg";
import { erfc } from "@farfield/special";
import type { Outline } from "../curves/outline.js";
import { resolving } from "../nodes/adaptivity.js";
import type { CurveNodes } from "../nodes/discretization.js";
import { checkNodes } from "../nodes/discretize.js";
import { columnOf, scaleRows } from "../rows.js";
import { showPoint } from "../show-point.js";
import { layerPotential, layersField, type Background, type PlaneField } from "./potentials.js";

export type SourceFunction = (x: number, y: number) => number;

/** The source fades to 0 over this much of the curves' width or height, on each side of their box. */
const MARGIN = 0.25;
const WHERE_SMOOTH = "on the box around the curves, widened by a quarter on each side";
const FIRST_SIDE = 64;
const LARGEST_SIDE = 2048;

/** The box in which the faded source is periodic. */
interface Cell {
  readonly centers: readonly number[];
  readonly periods: readonly number[];
}

/** The signed frequency at an index of an FFT. */
const modeAt = (index: number, side: number): number => (2 * index < side ? index : index - side);

/** The Fourier coefficients of the source times a window that is 1 on the curves' box, about the cell's centre. */
function spectrumOf(
  source: SourceFunction,
  { centers, periods }: Cell,
  side: number,
  eps: number,
): Float64Array {
  const steepness = 2 * Math.sqrt(Math.log(10 / eps));
  const fractions = Array.from({ length: side }, (_, j) => modeAt(j, side) / side);
  const window = fractions.map((fraction) => {
    const intoMargin = (Math.abs(fraction) * (1 + 2 * MARGIN) - 0.5) / MARGIN;
    return erfc(steepness * (intoMargin - 0.5)) / 2;
  });
  const values = new Float64Array(side * side).map((_, at) => {
    const [i, j] = [Math.floor(at / side), at % side];
    const [x, y] = [centers[0] + periods[0] * fractions[i], centers[1] + periods[1] * fractions[j]];
    const value = source(x, y);
    if (Number.isFinite(value)) return (value * window[i] * window[j]) / (side * side);
    throw invalidArgument(`source at ${showPoint([x, y])}`, value, `a finite number ${WHERE_SMOOTH}`);
  });
  return fft(values, { shape: [side, side], real: true });
}

/** The root mean square of the outer quarter of a spectrum, over that of the whole. */
function relativeTail(spectrum: Float64Array, side: number): number {
  const isOuter = (index: number): boolean => 8 * Math.abs(modeAt(index, side)) >= 3 * side;
  let [outer, whole] = [0, 0];
  for (let at = 0; at < side * side; at++) {
    const power = spectrum[2 * at] ** 2 + spectrum[2 * at + 1] ** 2;
    whole += power;
    if (isOuter(Math.floor(at / side)) || isOuter(at % side)) outer += power;
  }
  return whole === 0 ? 0 : Math.sqrt(outer / whole);
}

function resolveSource(
  source: SourceFunction,
  cell: Cell,
  eps: number,
): { spectrum: Float64Array; side: number } {
  for (let side = FIRST_SIDE; ; side *= 2) {
    const spectrum = spectrumOf(source, cell, side, eps);
    const tail = relativeTail(spectrum, side);
    // The inverse Laplacian damps the modes that are left out by far more than this.
    if (tail <= 10 * eps) return { spectrum, side };
    if (side < LARGEST_SIDE) continue;
    const found = `a grid of ${side} × ${side} resolves source only to ${tail.toExponential(0)}`;
    const message = `eps is ${eps}, but ${found}; expected a source that is smooth ${WHERE_SMOOTH}`;
    throw new FarfieldError("UNREACHABLE_TOLERANCE", message);
  }
}

/** A function v with −Δv = source on the box around the curves. Elsewhere its values mean nothing. */
export function particularSolution(source: SourceFunction, { box }: Outline, eps: number): Background {
  checkFunction("source", source);
  const centers = [0, 1].map((axis) => (box[axis] + box[axis + 2]) / 2);
  const periods = [0, 1].map((axis) => (1 + 2 * MARGIN) * (box[axis + 2] - box[axis]));
  const { spectrum, side } = resolveSource(source, { centers, periods }, eps);
  // The mean of the source has no periodic potential. It gets a parabola across the box's shorter side.
  const [mean, across] = [spectrum[0], periods[0] < periods[1] ? 0 : 1];

  /** The coefficients of v, or of v_x + i v_y, in the order of a nonuniform FFT. */
  function coefficientsOf(derivatives: 0 | 1): Float64Array {
    const coefficients = new Float64Array(spectrum.length);
    for (let at = 0; at < side * side; at++) {
      const [m, n] = [modeAt(Math.floor(at / side), side), modeAt(at % side, side)];
      if (at === 0 || 2 * Math.min(m, n) === -side) continue;
      const [kx, ky] = [(2 * Math.PI * m) / periods[0], (2 * Math.PI * n) / periods[1]];
      const [re, im] = [spectrum[2 * at] / (kx * kx + ky * ky), spectrum[2 * at + 1] / (kx * kx + ky * ky)];
      const to = 2 * ((m + side / 2) * side + n + side / 2);
      coefficients[to] = derivatives === 0 ? re : -ky * re - kx * im;
      coefficients[to + 1] = derivatives === 0 ? im : kx * re - ky * im;
    }
    return coefficients;
  }
  return (targets, derivatives) => {
    const offsets = targets.map((x, at) =>
      Math.min(Math.max(x - centers[at % 2], -periods[at % 2]), periods[at % 2]),
    );
    const points = offsets.map((x, at) => (2 * Math.PI * x) / periods[at % 2]);
    const options = { modes: [side, side], eps: Math.max(eps / 10, 1e-13) };
    const waves = nufft2({ ...options, points, coefficients: coefficientsOf(derivatives) });
    if (derivatives === 1)
      return waves.map((slope, at) => slope - (at % 2 === across ? mean * offsets[at] : 0));
    return columnOf(waves, 2, 0).map((wave, i) => wave - (mean * offsets[2 * i + across] ** 2) / 2);
  };
}

/** ∂v/∂n at the nodes. */
export function normalSlopes(background: Background, { points, normals, weights }: CurveNodes): Float64Array {
  const gradient = background(points, 1);
  return weights.map((_, i) => normals[2 * i] * gradient[2 * i] + normals[2 * i + 1] * gradient[2 * i + 1]);
}

/**
 * ∫ G(x, y) source(y) dy over the region that the curves enclose, at any x, with G = −log(r) / 2π. It is
 * D v − S ∂v/∂n, plus v inside, for any v with −Δv = source. The source must be smooth a little beyond the curves: on
 * their box, widened by a quarter on each side.
 */
export function volumePotential(nodes: CurveNodes, source: SourceFunction): PlaneField {
  let rule = checkNodes(nodes);
  const particular = particularSolution(source, rule.outline, rule.eps);
  const trace = (on: CurveNodes): Float64Array => particular(on.points, 0);
  rule = resolving(rule, "the potential of source", (on) => ({ values: trace(on) }));
  rule = resolving(rule, "the potential of source", (on) => ({
    values: normalSlopes(particular, on),
    integrated: true,
  }));

  const ofOne = layerPotential(rule, { double: () => -1 });
  const densities = { single: normalSlopes(particular, rule).map((slope) => -slope), double: trace(rule) };
  const background: Background = (targets, derivatives) => {
    const windings = ofOne.evaluate(targets).map((winding) => Math.round(2 * winding) / 2);
    return scaleRows(particular(targets, derivatives), windings);
  };
  return layersField(rule, densities, { side: "both", background });
}
