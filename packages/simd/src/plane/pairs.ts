import { eachPair, type Pairs } from "../pairs.js";
import { addFields, chargeWidth, LEAST_SQUARE, multiplyAt, type PlaneKind } from "./fields.js";

export type PlanePairs = Pairs & PlaneKind;

const jet = new Float64Array(6);
const power = new Float64Array(2);

/** Adds to target i the field of source j, for every vector. */
function addPair(args: PlanePairs, i: number, j: number): void {
  const { targets, sources, strengths, fields, vectors, strengthWidth, fieldWidth, isCauchy } = args;
  const dx = targets[2 * i] - sources[2 * j];
  const dy = targets[2 * i + 1] - sources[2 * j + 1];
  const r2 = dx * dx + dy * dy;
  if (r2 < LEAST_SQUARE) return;
  const re = dx / r2;
  const im = -dy / r2;
  const logarithm = isCauchy ? 0 : -0.5 * Math.log(r2);
  const dipole = chargeWidth(args);

  for (let v = 0; v < vectors; v++) {
    const from = (j * vectors + v) * strengthWidth;
    const px = strengthWidth > dipole ? strengths[from + dipole] : 0;
    const py = strengthWidth > dipole ? strengths[from + dipole + 1] : 0;
    const alongRe = px * re - py * im;
    const alongIm = px * im + py * re;
    jet[0] = strengths[from] * logarithm + alongRe;
    // The n-th derivative of −q log d + p/d is (n − 1)! (q + n p/d) (−1/d)^n, and Cauchy's f is minus the first.
    power[0] = isCauchy ? re : -re;
    power[1] = isCauchy ? im : -im;
    for (let n = 1, at = isCauchy ? 0 : 2; at <= fieldWidth && at < jet.length; n++, at += 2) {
      jet[at] = strengths[from] + n * alongRe;
      jet[at + 1] = (isCauchy ? strengths[from + 1] : 0) + n * alongIm;
      multiplyAt(jet, at, power[0], power[1]);
      multiplyAt(power, 0, -n * re, -n * im);
    }
    addFields(args, jet, fields, (i * vectors + v) * fieldWidth, fieldWidth);
  }
}

/** Adds the fields of the listed sources y ≠ z at each target z. */
export function planePairs(args: PlanePairs): void {
  eachPair(args, addPair);
}
