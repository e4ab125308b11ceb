/** Periodic orbits of a reduced equation, and their stability (Beylkin, Brewster and Gilbert 1998, III.2.3). */
import type { DenseMatrix } from "@farfield/linalg";
import { addScaled } from "@farfield/linalg/internal";
import { identityMatrix, plus, productOf, rowSumNorm, scaled, zeroMatrix } from "../../algebra/dense.js";
import { invertSmall } from "../../algebra/small.js";
import { MARGIN_SLACK, type Model } from "./model.js";
import { Newton } from "./newton.js";

export interface Orbit {
  readonly start: Float64Array;
  readonly mean: Float64Array;
  readonly multiplier: number;
}

/** One period, from an average over the first cell. */
interface Circuit {
  /** G at the start, and how much it has gained at the end. */
  readonly y: Float64Array;
  readonly gain: Float64Array;
  /** The derivative of the gain by that average, and that of G at the end by G at the start. */
  readonly jacobian: DenseMatrix;
  readonly monodromy: DenseMatrix;
  readonly mean: Float64Array;
  readonly margin: number;
}

/** Newton's method starts at every entry, so it may give up on a root that is more entries than this away. */
const REACH = 2;
/** Roots within this share of the box are one. */
const SAME = 1e-6;

/** The slopes of g + offset · f at the state that the model last found. */
function edgeSlopes({ reader, grid: { dimension: d } }: Model, offset: number): DenseMatrix {
  const slopes = zeroMatrix(d, d);
  for (let i = 0; i < d; i++) {
    for (let k = 0; k < d; k++)
      slopes.values[i * d + k] = reader.slope(i, k) + offset * reader.slope(d + i, k);
  }
  return slopes;
}

/** With one cell, the gain is δ f, and the monodromy is the paper's ratio (g' + δf'/2) / (g' - δf'/2). */
function circuitFrom(model: Model, first: Float64Array): Circuit | undefined {
  const { tables, width, reader } = model;
  const d = first.length;
  reader.read(tables[0], first);
  const y = first.map((_, i) => reader.values[i] - (width / 2) * reader.values[d + i]);
  const entry = edgeSlopes(model, -width / 2);
  const x = first.slice();
  const [gain, mean] = [new Float64Array(d), new Float64Array(d)];
  const inverse = zeroMatrix(d, d);
  let [monodromy, margin] = [identityMatrix(d), Infinity];
  for (const [k, table] of tables.entries()) {
    const edge = y.map((value, i) => value + gain[i]);
    if (k > 0 && !model.findAverage(table, width, edge, x)) return undefined;
    addScaled(gain, width, reader.values.subarray(d, 2 * d));
    addScaled(mean, 1 / tables.length, x);
    margin = Math.min(margin, model.margin);
    invertSmall(inverse.values, edgeSlopes(model, -width / 2).values, d);
    monodromy = productOf(productOf(edgeSlopes(model, width / 2), inverse), monodromy);
  }
  const jacobian = plus(productOf(monodromy, entry), -1, entry);
  return { y, gain, jacobian, monodromy, mean, margin };
}

/** The limit of ‖Aⁿ‖^(1/n), by squaring. */
function spectralRadius(a: DenseMatrix): number {
  let [power, logarithm] = [a, 0];
  for (let share = 1; share > Number.EPSILON; share /= 2) {
    const norm = rowSumNorm(power);
    if (norm === 0) return 0;
    logarithm += share * Math.log(norm);
    const unit = scaled(1 / norm, power);
    power = productOf(unit, unit);
  }
  return Math.exp(logarithm);
}

/** The orbits that stay in the box, in the order of their means. */
export function orbitsOf(model: Model): Orbit[] {
  const { grid } = model;
  const newton = new Newton(grid);
  const roots: Float64Array[] = [];
  const orbits: Orbit[] = [];
  for (const seed of grid.points) {
    const x = seed.slice();
    const linearize = (): void => {
      const circuit = circuitFrom(model, x);
      newton.residual.set(circuit?.gain ?? x.map(() => NaN));
      newton.jacobian.set(circuit?.jacobian.values ?? []);
    };
    if (!newton.solve(x, linearize, REACH / (grid.samples - 1))) continue;
    if (roots.some((root) => grid.lengthOf(root.map((value, i) => value - x[i])) <= SAME)) continue;
    roots.push(x);
    const circuit = circuitFrom(model, x);
    if (circuit === undefined || !(circuit.margin >= -MARGIN_SLACK)) continue;
    const start = model.stateAt(0, circuit.y, x);
    if (start !== undefined)
      orbits.push({ start, mean: circuit.mean, multiplier: spectralRadius(circuit.monodromy) });
  }
  return orbits.sort((a, b) => a.mean[0] - b.mean[0]);
}
