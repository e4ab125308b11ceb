import { invertSmall, multiplySmall } from "../../algebra/small.js";
import type { StateGrid } from "./grid.js";

/** After a step of this share of the box, the error is its square. */
const SETTLED = 1e-8;
/** Longer steps are cut to this share, since a table says little far beyond its box. */
const LONGEST = 1 / 4;
const MOST_STEPS = 30;

/** Newton's method for a state. */
export class Newton {
  /** The caller's `linearize` fills these, the second row by row. */
  readonly residual: Float64Array;
  readonly jacobian: Float64Array;
  /** The last change of x, which came after the last call of `linearize`. */
  readonly step: Float64Array;
  readonly #inverse: Float64Array;
  readonly #grid: StateGrid;

  constructor(grid: StateGrid) {
    const d = grid.dimension;
    this.#grid = grid;
    [this.residual, this.step] = [0, 1].map(() => new Float64Array(d));
    [this.jacobian, this.#inverse] = [0, 1].map(() => new Float64Array(d * d));
  }

  /** Moves x to a zero of the residual, and says whether it got there. It gives up at a step longer than `reach`. */
  solve(x: Float64Array, linearize: () => void, reach = Number.MAX_VALUE): boolean {
    const d = x.length;
    const { step } = this;
    for (let iteration = 0; iteration < MOST_STEPS; iteration++) {
      linearize();
      invertSmall(this.#inverse, this.jacobian, d);
      multiplySmall(step, this.#inverse, this.residual, d, d, 1);
      const length = this.#grid.lengthOf(step);
      if (!(length <= reach)) return false;
      for (let i = 0; i < d; i++) {
        step[i] *= -Math.min(1, LONGEST / length);
        x[i] += step[i];
      }
      if (length <= SETTLED) return true;
    }
    return false;
  }
}
