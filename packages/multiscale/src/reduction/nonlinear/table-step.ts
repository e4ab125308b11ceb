/** The reduction step on tables (Beylkin, Brewster and Gilbert 1998, section III.1). */
import type { StateGrid } from "./grid.js";
import { Interpolator } from "./interpolator.js";
import { Newton } from "./newton.js";

/** Fills a parent of this width from its halves. An entry at which the step is singular becomes NaN. */
export type ReductionStep = (
  parent: Float64Array,
  left: Float64Array,
  right: Float64Array,
  width: number,
) => void;

/** For each tabulated average s, it finds the e at which halves with the averages s ∓ e agree on their shared edge. */
export function tableStep(grid: StateGrid, degree: number): ReductionStep {
  const { dimension: d, channels } = grid;
  const [onLeft, onRight] = [0, 1].map(() => new Interpolator(grid, degree));
  const [l, r] = [onLeft.values, onRight.values];
  const newton = new Newton(grid);
  const { residual, jacobian, step } = newton;
  const [e, x] = [new Float64Array(d), new Float64Array(d)];

  function linearize(s: Float64Array, left: Float64Array, right: Float64Array, h: number): void {
    for (let i = 0; i < d; i++) x[i] = s[i] - e[i];
    onLeft.read(left, x);
    for (let i = 0; i < d; i++) x[i] = s[i] + e[i];
    onRight.read(right, x);
    for (let i = 0; i < d; i++) {
      residual[i] = r[i] - l[i] - h * (r[d + i] + l[d + i]);
      for (let k = 0; k < d; k++) {
        const ofG = onRight.slope(i, k) + onLeft.slope(i, k);
        jacobian[i * d + k] = ofG - h * (onRight.slope(d + i, k) - onLeft.slope(d + i, k));
      }
    }
  }

  function writeEntry(parent: Float64Array, at: number, h: number): void {
    // The last step of Newton's method is so short that the slopes can take it.
    for (let c = 0; c < 2 * d; c++) {
      for (let k = 0; k < d; k++) {
        l[c] -= onLeft.slope(c, k) * step[k];
        r[c] += onRight.slope(c, k) * step[k];
      }
    }
    for (let i = 0; i < d; i++) {
      parent[at + i] = (r[i] + l[i] + h * (r[d + i] - l[d + i])) / 2;
      parent[at + d + i] = (r[d + i] + l[d + i]) / 2;
    }
    parent[at + 2 * d] = Math.min(l[2 * d], r[2 * d]);
  }

  return (parent, left, right, width) => {
    const h = width / 4;
    grid.points.forEach((s, point) => {
      const at = point * channels;
      if (newton.solve(e.fill(0), () => linearize(s, left, right, h))) writeEntry(parent, at, h);
      else parent.fill(NaN, at, at + channels);
    });
  };
}
