// What single expansions need of their basis: solid harmonics for 1/r, and complex powers for −log r in the plane.
import { createContext } from "@farfield/core/internal";
import { loops, type Series } from "@farfield/simd";
import { setProducts } from "../chains/products.js";
import { PointOperators } from "../laplace/points.js";
import { alongShift, axialMultipoleShift, axialMultipoleToLocal } from "../laplace/rotation-translations.js";
import { termCount } from "../laplace/solid-harmonics.js";
import type { PointGroups, Points } from "../operators.js";
import { seriesSize } from "../plane/translations.js";
import { translateDensely, type Translation } from "./dense-translations.js";
import { LARGEST_FFT_ORDER, translateByFft } from "./fft-translations.js";
import { LARGEST_SERIES_FFT_ORDER, shiftSeriesByFft, shiftSeriesDensely } from "./plane-translations.js";

/** The shift is the old centre minus the new, in units of the scale, which is kept. */
export type Translator = (
  kind: Translation,
  old: Float64Array,
  shift: readonly number[],
  scale: number,
) => Float64Array;

/** One expansion, and points that lie inside or outside its sphere. */
export interface Contact extends PointGroups {
  readonly order: number;
  readonly coefficients: Float64Array;
  readonly isOutside: boolean;
}

export interface Basis {
  readonly size: (order: number) => number;
  readonly degreeOf: (index: number) => number;
  /** Adds the charges to the coefficients. */
  readonly form: (contact: Contact, sources: Points) => void;
  /** Adds the potential and its gradient at each target. */
  readonly evaluate: (contact: Contact, targets: Points) => void;
  /** The first is the default. */
  readonly translators: Readonly<Record<string, Translator>>;
  readonly largestFftOrder: number;
}

function translateByRotation(
  translation: Translation,
  input: Float64Array,
  shift: readonly number[],
): Float64Array {
  const order = Math.sqrt(input.length) - 1;
  const distance = Math.hypot(...shift);
  const axial = {
    multipoleToMultipole: () => axialMultipoleShift(order, distance),
    multipoleToLocal: () => axialMultipoleToLocal(order, distance),
    localToLocal: () => axialMultipoleShift(order, -distance).transposed(),
  }[translation]();
  const output = new Float64Array(input.length);
  const rows = Int32Array.of(0);
  setProducts(alongShift(order, shift, axial), { table: input, rows }, { table: output, rows });
  return output;
}

const pointOperators = (order: number): PointOperators =>
  new PointOperators(order, { vectors: 1, strengthWidth: 1, fieldWidth: 4 }, createContext());

const harmonics: Basis = {
  size: termCount,
  degreeOf: (index) => Math.floor(Math.sqrt(index)),
  form: ({ order, isOutside, coefficients, ...groups }, sources) =>
    pointOperators(order).form(groups, isOutside, sources, coefficients),
  evaluate: ({ order, isOutside, coefficients, ...groups }, targets) =>
    pointOperators(order).evaluate(groups, isOutside, coefficients, targets),
  translators: { rotation: translateByRotation, dense: translateDensely, fft: translateByFft },
  largestFftOrder: LARGEST_FFT_ORDER,
};

function seriesOf(contact: Contact, { positions, values }: Points, width: number): Series {
  return { ...contact, isCauchy: false, vectors: 1, points: positions, values, width };
}

const powers: Basis = {
  size: seriesSize,
  degreeOf: (index) => index >> 1,
  form: (contact, sources) => loops().seriesMoments(seriesOf(contact, sources, 1)),
  evaluate: (contact, targets) => loops().seriesValues(seriesOf(contact, targets, 3)),
  translators: { dense: shiftSeriesDensely, fft: shiftSeriesByFft },
  largestFftOrder: LARGEST_SERIES_FFT_ORDER,
};

export const basisIn = (dim: number): Basis => (dim === 2 ? powers : harmonics);
