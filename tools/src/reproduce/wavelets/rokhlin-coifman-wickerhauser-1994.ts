/** Oscillatory integrals on a curve in local cosine bases: part F of Rokhlin, Coifman and Wickerhauser (1994). */
import { errorInNorm } from "../errors.js";
import { seededRandom } from "@farfield/core/internal";
import { localCosineBasis, oscillatoryOperator, type OscillatoryOperator } from "@farfield/wavelets";
import { boundFigure, type Comparison, type Paper } from "../figure.js";

const EPS = 1e-3;
/** The length of the circle. */
const LENGTH = 2;
const POINTS_PER_WAVELENGTH = 4;

const wavenumberOf = (size: number): number => (2 * Math.PI * size) / (POINTS_PER_WAVELENGTH * LENGTH);

function operatorOf(size: number): OscillatoryOperator {
  const points = Float64Array.from({ length: 2 * size }, (_, at) => {
    const angle = (2 * Math.PI * (at >> 1)) / size;
    return (LENGTH / (2 * Math.PI)) * (at % 2 === 0 ? Math.cos(angle) : Math.sin(angle));
  });
  return oscillatoryOperator({ points, wavenumber: wavenumberOf(size), windows: Math.sqrt(size), eps: EPS });
}

/** The largest entry of W Wᵀ − I. */
function orthonormalityDefect(size: number): number {
  const basis = localCosineBasis({ size });
  let defect = 0;
  for (let k = 0; k < size; k++) {
    const column = basis.forward(basis.inverse(new Float64Array(size).fill(1, k, k + 1)));
    column[k] -= 1;
    defect = column.reduce((most, entry) => Math.max(most, Math.abs(entry)), defect);
  }
  return defect;
}

function productError({ size, apply }: OscillatoryOperator): number {
  const random = seededRandom(1);
  const f = new Float64Array(2 * size).map(() => random() - 0.5);
  const exact = new Float64Array(2 * size);
  for (let offset = 0; offset < size; offset++) {
    const phase = wavenumberOf(size) * (LENGTH / Math.PI) * Math.sin((Math.PI * offset) / size);
    const [re, im] = [(LENGTH / size) * Math.cos(phase), (LENGTH / size) * Math.sin(phase)];
    for (let i = 0; i < size; i++) {
      const j = (i + offset) % size;
      exact[2 * i] += re * f[2 * j] - im * f[2 * j + 1];
      exact[2 * i + 1] += re * f[2 * j + 1] + im * f[2 * j];
    }
  }
  return errorInNorm(apply(f), exact);
}

/** How far from the stationary phase, k + ½ = νη |z′·Δ| / π, the largest entry lies between window 0 and any other. */
function distanceFromStationaryPhase({ size, matrix }: OscillatoryOperator): number {
  const m = Math.sqrt(size);
  const peaks = Array.from({ length: m }, () => ({ modulus: 0, row: 0, column: 0 }));
  for (let column = 0; column < m; column++) {
    for (let at = matrix.columnStarts[column]; at < matrix.columnStarts[column + 1]; at++) {
      const modulus = Math.hypot(matrix.values[2 * at], matrix.values[2 * at + 1]);
      const window = Math.floor(matrix.rowIndices[at] / m);
      if (modulus > peaks[window].modulus)
        peaks[window] = { modulus, row: matrix.rowIndices[at] % m, column };
    }
  }
  const distances = peaks.map(({ row, column }, window) => {
    const frequency =
      ((wavenumberOf(size) * LENGTH) / m / Math.PI) * Math.abs(Math.cos((Math.PI * window) / m));
    return Math.max(Math.abs(row + 0.5 - frequency), Math.abs(column + 0.5 - frequency));
  });
  return Math.max(...distances.slice(1));
}

function* compare(): Iterable<Comparison> {
  const [small, large] = [operatorOf(24 ** 2), operatorOf(48 ** 2)];
  const constantOf = ({ size, entryCount }: OscillatoryOperator): number =>
    entryCount / (size * Math.log(size));
  yield boundFigure("§2: departure from orthonormality, N = 576", 1e-14, orthonormalityDefect(small.size));
  for (const operator of [small, large]) {
    yield boundFigure(
      `§1: error against the dense product, N = ${operator.size}`,
      1.5 * EPS,
      productError(operator),
    );
  }
  yield boundFigure(
    "§3: frequencies from a block's largest entry to its arc",
    2,
    distanceFromStationaryPhase(large),
  );
  yield boundFigure(
    "§3: entries / (N log N) at N = 2304, over that at 576",
    1,
    constantOf(large) / constantOf(small),
  );
}

export const rokhlinCoifmanWickerhauser1994: Paper = {
  name: "Rokhlin, Coifman and Wickerhauser 1994",
  part: "oscillatory integrals in local cosines",
  notes: [
    "The paper prints no figures, so these rows are bounds of ours on its claims.",
    "The curve is a circle of length L = 2, with N points in √N windows, 4 points to a wavelength, and eps 1e-3.",
    "At the paper's N = 2νL, a small case uses only the first few frequencies of a window. Entries / (N log N) then rises, from 9.8 at N = 576 to 11.1 at 2304, before it levels off: 10.9 at 4096.",
  ],
  compare,
};
